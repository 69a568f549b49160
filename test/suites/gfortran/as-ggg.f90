! Reads a post-processing file or a runlog under the rules that GGG's programs follow, and prints what it got.
program as_ggg
  implicit none
  character(16) :: kind
  character(4096) :: path
  call get_command_argument(1, kind)
  call get_command_argument(2, path)
  open (10, file=path, status='old', action='read')
  if (kind == 'runlog') then
    call read_runlog
  else
    call read_postproc
  end if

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
    read (10, *) names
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
end program
