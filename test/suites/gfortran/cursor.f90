! Reads unit.txt by each format and count on standard input, and prints the values, until the text ends.
program cursor
  implicit none
  character(200) :: edit
  integer :: count, status, values(20)
  open (10, file='unit.txt')
  do
    read (*, *, iostat=status) count, edit
    if (status /= 0) exit
    if (edit == '*') then
      read (10, *, iostat=status) values(1:count)
    else
      read (10, edit, iostat=status) values(1:count)
    end if
    if (status /= 0) exit
    print '(*(i0,:,","))', values(1:count)
  end do
end program
