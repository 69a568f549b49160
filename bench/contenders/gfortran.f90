! gfortran TASK FILE OUTPUT [verify]: prints the milliseconds that the task took and, to verify, a checksum.
program contender
  implicit none
  character(len=*), parameter :: wide = '(a57,a1,f13.8,23f13.5,0114(1pe13.5))'
  character(len=1000) :: task, path, output, line, runlog
  character(len=57) :: name
  character(len=57), allocatable :: names(:)
  character(len=2) :: marker, apf
  real(8) :: x(138), total = 0
  real(8), allocatable :: table(:, :)
  integer :: n(7), header, columns, rows, status, k
  integer(8) :: start, finish, rate, count = 0
  logical :: verify

  call get_command_argument(1, task)
  call get_command_argument(2, path)
  call get_command_argument(3, output)
  verify = command_argument_count() > 3
  open (10, file=path, status='old', action='read')
  read (10, '(a)') line
  if (task == 'wide' .or. task == 'write') then
    read (line, '(i2,i5,i7)') header, columns, rows
  else
    read (line, *) header
  end if
  do k = 2, header
    read (10, '(a)') line
    if (line(1:7) == 'format=') runlog = line(8:)
  end do

  if (task == 'write') then
    allocate (names(rows), table(138, rows))
    do k = 1, rows
      read (10, wide) names(k), marker, table(:, k)
    end do
  end if

  call system_clock(start, rate)
  if (task == 'write') then
    open (11, file=output, status='replace')
    do k = 1, rows
      write (11, wide) names(k), ' ', table(:, k)
    end do
    close (11)
  end if
  do while (task /= 'write')
    if (task == 'wide') read (10, wide, iostat=status) name, marker, x
    if (task == 'separated') read (10, *, iostat=status) name, x(1:50)
    if (task == 'runlog') read (10, runlog, iostat=status) marker, name, n(1:2), x(1:12), n(3:4), x(13), n(5:6), &
      x(14), n(7), apf, x(15:27)
    if (status /= 0) exit
    if (verify .and. task == 'wide') call add(x)
    if (verify .and. task == 'separated') call add(x(1:50))
    if (verify .and. task == 'runlog') call add([x(1:27), real(n, 8)])
  end do
  call system_clock(finish)
  print '(f0.1,1x,i0,1x,es24.16)', 1d3*(finish - start)/rate, count, total

contains

  subroutine add(values)
    real(8), intent(in) :: values(:)
    integer :: j
    do j = 1, size(values)
      if (abs(values(j)) > 4d35) cycle
      count = count + 1
      if (values(j) /= 0) total = total + sign(log10(abs(values(j))) + 20, values(j))
    end do
  end subroutine
end program
