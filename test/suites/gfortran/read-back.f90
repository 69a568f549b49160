! Reads a table as GGG's post-processing does, and prints the counts, the missing value and each row's bits.
program read_back
  implicit none
  character(len=2000) :: path, line, fmt
  character(len=40) :: name
  integer :: header, columns, rows, auxiliary, k
  real(8) :: missing, values(50)

  call get_command_argument(1, path)
  open (10, file=path, status='old')
  read (10, '(i2,i5,i7,i4)') header, columns, rows, auxiliary
  do k = 2, header - 3
    read (10, '(a)') line
  end do
  read (10, '(8x,a)') line
  read (line, *) missing
  read (10, '(7x,a)') fmt
  read (10, '(a)') line
  print '(i0,1x,i0,1x,z16.16)', columns, rows, transfer(missing, 1_8)
  do k = 1, rows
    read (10, fmt) name, values(1:columns - 1)
    print '(a,*(1x,z16.16))', trim(name), transfer(values(1:columns - 1), 1_8, columns - 1)
  end do
end program
