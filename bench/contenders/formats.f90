! WRITE to a string, or READ of a line list: the peer of formats.js.
program formats
  implicit none
  character(4096) :: task, path
  character(68) :: record
  character(15) :: labels(7)
  integer :: row, molecule, isotope, status
  integer(8) :: total
  real(8) :: x, values(8), weights(2)

  call get_command_argument(1, task)
  call get_command_argument(2, path)
  total = 0
  if (task == 'write') then
    do row = 1, 500000
      x = row/7d0
      write (record, '(a8,i6,3f10.3,2es12.4)') 'spectrum', row, x, x/3, -x/11, x*1d17, 1/x
      total = total + iachar(record(34:34))
    end do
  else
    open (10, file=path, action='read')
    do
      read (10, '(i2,i1,f12.6,2es10.3,2f5.3,f10.4,f4.2,f8.6,4a15,a6,a12,a1,2f7.1)', iostat=status) &
        molecule, isotope, values, labels, weights
      if (status /= 0) exit
      total = total + molecule
    end do
  end if
  print *, 0, 1, total
end program
