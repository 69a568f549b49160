! Reads one of GGG's files under the rules that GGG's programs follow, and prints what it got.
program as_ggg
  implicit none
  character(16) :: kind
  character(4096) :: path
  call get_command_argument(1, kind)
  call get_command_argument(2, path)
  open (10, file=path, status='old', action='read')
  select case (kind)
  case ('runlog')
    call read_runlog
  case ('mod')
    call read_numbers(100, 6)
  case ('vmr')
    call read_numbers(1000, 80)
  case ('aia')
    call read_listed
  case ('levels')
    call read_levels
  case ('windows')
    call read_windows
  case ('qc')
    call read_quality
  case default
    call read_postproc
  end select

contains

  ! A line for each value: row, name, value, and for a pair its error and factor.
  subroutine read_postproc
    integer :: lines, columns, rows, auxiliary, pairs, row, i
    character(20000) :: line
    character(40) :: form
    character(57) :: spectrum
    character :: marker
    character(64), allocatable :: names(:)
    real(8), allocatable :: factors(:), values(:)
    real(8) :: missing

    read (10, '(i2,i5,i7,i4)') lines, columns, rows, auxiliary
    if (mod(columns - auxiliary, 2) /= 0) error stop 'the columns after the auxiliary ones are not pairs'
    pairs = (columns - auxiliary)/2
    allocate (names(columns), factors(pairs), values(2:columns))
    factors = -1
    do i = 2, lines - 3
      read (10, '(a)') line
      if (line(1:3) == 'sf=') read (line(4:), '(*(f8.3))') factors
    end do
    read (10, '(8x,d12.5)') missing
    read (10, '(7x,a)') form
    read (10, '(a)') line
    read (line, *) names
    i = index(line, ' '//trim(names(auxiliary + 1))//' ')
    if (line(i - 2:i) /= '   ') error stop 'fewer than three blanks stand before the first window'
    if (names(2) /= 'year') error stop 'the first field is not the year'
    do i = auxiliary + 1, columns, 2
      if (names(i + 1) /= trim(names(i))//'_error') error stop 'a value has no error beside it'
    end do

    print '(a,es25.16e3)', '0 missing ', missing
    do row = 1, rows
      read (10, form) spectrum, marker, values
      do i = 2, auxiliary
        print '(i0,1x,a,es25.16e3)', row, trim(names(i)), values(i)
      end do
      do i = 1, pairs
        print '(i0,1x,a,3es25.16e3)', row, trim(names(auxiliary + 2*i - 1)), &
          values(auxiliary + 2*i - 1), values(auxiliary + 2*i), factors(i)
      end do
    end do
  end subroutine

  ! A line for each live row, with all its values.
  subroutine read_runlog
    integer :: lines, columns, status, i, year, day, first, last, pointer, bytes, snr
    character(1000) :: line, form
    character(64) :: names(36)
    character(57) :: spectrum
    character :: marker
    character(2) :: apf
    real(8) :: geometry(12), spacing, offset, weather(13)

    read (10, *) lines, columns
    if (columns /= 36) error stop 'the counts line does not give 36 columns'
    form = ''
    do i = 2, lines - 1
      read (10, '(a)') line
      if (line(1:7) == 'format=') form = line(8:)
    end do
    read (10, *) names
    do
      read (10, '(a)', iostat=status) line
      if (status /= 0) exit
      if (line(1:1) == ':') cycle
      read (line, form) marker, spectrum, year, day, geometry, first, last, spacing, pointer, bytes, offset, snr, &
        apf, weather
      print *, trim(spectrum), year, day, geometry, first, last, spacing, pointer, bytes, offset, snr, apf, weather
    end do
  end subroutine

  ! The counts line's number of columns, once the header has been passed over.
  integer function after_header()
    integer :: lines, i
    read (10, *) lines, after_header
    do i = 2, lines
      read (10, *)
    end do
  end function

  ! A .mod or a .vmr: in single precision and by position, from the start of each row.
  subroutine read_numbers(length, most)
    integer, intent(in) :: length, most
    character(length) :: line
    real :: values(most)
    integer :: columns, status

    columns = after_header()
    if (kind == 'mod' .and. columns > 6 .and. columns < 10) error stop 'a .mod has 2 to 6 columns, or 10 and more'
    do
      read (10, '(a)', iostat=status) line
      if (status /= 0) exit
      read (line, *) values(:min(columns, most))
      print '(*(es25.16e3))', values(:min(columns, most))
    end do
  end subroutine

  ! An .aia, whose rows are read list-directed, and whose time must not go back.
  subroutine read_listed
    character(57) :: spectrum
    real(8), allocatable :: values(:)
    real(8) :: last
    integer :: status
    status = after_header()
    allocate (values(status - 1))
    last = 0
    do
      read (10, *, iostat=status) spectrum, values
      if (status > 0) error stop 'a row does not split on blanks'
      if (status < 0) exit
      if (values(1) < last - 2d-5) error stop 'the time goes back'
      last = values(1)
      print '(a,*(es25.16e3))', trim(spectrum), values
    end do
  end subroutine

  subroutine read_levels
    real(8) :: height, mass
    integer :: status
    do
      read (10, *, iostat=status) height, mass
      if (status > 0) error stop 'a line is not two numbers'
      if (status < 0) exit
      print *, height, mass
    end do
  end subroutine

  ! Each window's name: its first gas, and its centre up to the point.
  subroutine read_windows
    character(200) :: line, gas
    integer :: status
    status = after_header()
    do
      read (10, '(a)', iostat=status) line
      if (status /= 0) exit
      if (line(1:1) == ':') cycle
      read (line(index(line, ':') + 1:), *) gas
      print '(a)', trim(gas)//'_'//trim(adjustl(line(:index(line, '.') - 1)))
    end do
  end subroutine

  ! Each variable's name, scale and limits, cut out at fixed widths.
  subroutine read_quality
    character(15) :: cells(7), name
    real(8) :: scale, least, most
    integer :: status
    status = after_header()
    do
      read (10, '(a15,a3,a8,a7,a10,a9,a10)', iostat=status) cells
      if (status /= 0) exit
      read (cells(1), *) name
      read (cells(3), *) scale
      read (cells(6), *) least
      read (cells(7), *) most
      if (cells(4)(1:1) /= '"' .or. cells(5)(1:1) /= '"') error stop 'a format or a unit has lost its quotes'
      print *, trim(name), scale, least, most
    end do
  end subroutine
end program
