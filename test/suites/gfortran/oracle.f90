! Runs READ and WRITE cases from standard input and prints what gfortran made of each.
! A case is a line "W" or "R" with the item types (r, i, l, a), a line with the format, and then
! for W a line an item (numbers as 64 bits in hex), or for R a line count and those lines.
! Text comes between brackets, so that its blanks survive.
program oracle
  implicit none
  character(len=4000) :: head, fmt, line
  character(len=:), allocatable :: types
  character(len=400) :: texts(12)
  integer :: lengths(12), status, n, k, lines
  integer(8) :: ints(12)
  real(8) :: reals(12)
  logical :: flags(12)

  do
    read (*, '(a)', iostat=status) head
    if (status /= 0) exit
    read (*, '(a)') fmt
    types = trim(head(3:))
    n = len(types)
    open (10, status='scratch')
    if (head(1:1) == 'W') then
      call run_write()
    else
      call run_read()
    end if
    close (10)
  end do

contains

  ! Items of mixed types go through one statement by way of loops that run once or not at all.
  integer function is(k, letter)
    integer, intent(in) :: k
    character, intent(in) :: letter
    is = merge(1, 0, types(k:k) == letter)
  end function

  subroutine run_write()
    integer :: j, got
    do k = 1, n
      read (*, '(a)') line
      select case (types(k:k))
      case ('a')
        lengths(k) = len_trim(line) - 2
        texts(k) = line(2:lengths(k) + 1)
      case default
        read (line, '(z16)') ints(k)
        reals(k) = transfer(ints(k), 1d0)
        flags(k) = ints(k) /= 0
      end select
    end do
    write (10, trim(fmt), iostat=status) ((reals(k), j=1, is(k, 'r')), (ints(k), j=1, is(k, 'i')), &
      (flags(k), j=1, is(k, 'l')), (texts(k)(1:lengths(k)), j=1, is(k, 'a')), k=1, n)
    if (status /= 0) then
      print '(a)', 'error'
      return
    end if
    rewind (10)
    do
      read (10, '(a)', advance='no', size=got, iostat=status) line
      if (is_iostat_end(status)) exit
      write (*, '(2a)', advance='no') line(1:got), '|'
    end do
    print '(a)', ''
  end subroutine

  subroutine run_read()
    integer :: j
    read (*, *) lines
    do k = 1, lines
      read (*, '(a)') line
      write (10, '(a)') line(2:len_trim(line) - 1)
    end do
    rewind (10)
    ints = 0
    reals = 0
    flags = .false.
    texts = ''
    if (fmt == '*') then
      read (10, *, iostat=status) ((reals(k), j=1, is(k, 'r')), (ints(k), j=1, is(k, 'i')), &
        (flags(k), j=1, is(k, 'l')), (texts(k), j=1, is(k, 'a')), k=1, n)
    else
      read (10, trim(fmt), iostat=status) ((reals(k), j=1, is(k, 'r')), (ints(k), j=1, is(k, 'i')), &
        (flags(k), j=1, is(k, 'l')), (texts(k), j=1, is(k, 'a')), k=1, n)
    end if
    if (status /= 0) then
      print '(a)', 'error'
      return
    end if
    do k = 1, n
      select case (types(k:k))
      case ('r')
        if (isnan(reals(k))) then
          write (*, '(a)', advance='no') 'nan|'
        else
          write (*, '(z16.16,a)', advance='no') transfer(reals(k), 1_8), '|'
        end if
      case ('i')
        write (*, '(i0,a)', advance='no') ints(k), '|'
      case ('l')
        write (*, '(l1,a)', advance='no') flags(k), '|'
      case ('a')
        write (*, '(2a)', advance='no') trim(adjustl(texts(k))), '|'
      end select
    end do
    print '(a)', ''
  end subroutine
end program
