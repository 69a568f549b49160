! Writes the sample files, in GGG's layouts and with made-up values, into the current folder:
!   gfortran make-samples.f90 -o /tmp/make-samples && /tmp/make-samples
program make_samples
  implicit none
  integer, parameter :: spectra = 8
  character(len=57) :: names(spectra)
  real(8) :: hours(spectra), zenith(spectra)
  integer :: k

  do k = 1, spectra
    write (names(k), '(a,i3.3)') 'xx20240615saaaaa.', 10*k
    hours(k) = 13.25d0 + 0.8125d0*k
    zenith(k) = 24.5d0 + 3.125d0*(hours(k) - 18)**2
  end do
  call write_vav()
  call write_runlog()
  call write_model()
  call write_day()

contains

  subroutine write_vav()
    character(len=*), parameter :: row = '(a57,a1,f13.8,4f13.5,006(1pe13.5))'
    real(8), parameter :: missing = 9.8765d35
    real(8) :: gases(6), day
    open (10, file='site.vav', status='replace')
    write (10, '(i2,i5,i7,i4)') 6, 12, spectra, 6
    write (10, '(a)') ' make_samples             Version 1.00    made-up values'
    write (10, '(a)') 'Site: Nowhere'
    write (10, '(a,1pe12.4)') 'missing:', missing
    write (10, '(2a)') 'format:', row
    write (10, '(a)') '  spectrum  year  day  hour  solzen  pout  luft  luft_error  xco2  xco2_error  xch4  xch4_error'
    do k = 1, spectra
      day = 167 + hours(k)/24
      gases = [2.0125d25 + 3d21*k, 1.5d22, 4.21d-4 + 1.25d-7*k, 4.5d-7 + 1d-8*k, 1.9d-6 - 1d-9*k, 2.25d-9]
      if (k == 3) gases(3:4) = missing
      if (k == 7) gases(5:6) = missing
      write (10, row) names(k), ' ', 2024 + day/366, day, hours(k), zenith(k), 962.5d0 - 0.125d0*k, gases
    end do
    close (10)
  end subroutine

  ! The fields sia and fvsi touch wherever fvsi is negative, and the fourth row is commented out.
  subroutine write_runlog()
    character(len=*), parameter :: row = '(a1,a57,1x,2i4,f8.4,f8.3,f9.3,2f8.3,1x,f6.4,f8.3,f7.3,f7.2,3(1x,f5.4),2i9,' // &
      '1x,f14.11,i9,i3,1x,f5.3,i5,1x,a2,2(f6.1,f8.2,f5.1),f7.1,f7.4,f6.1,f6.0,f10.3,f7.0,f7.3)'
    character(len=spectra), parameter :: markers = ' - :  + '
    open (10, file='site.grl', status='replace')
    write (10, *) 4, 36
    write (10, '(a)') ' make_samples             Version 1.00    made-up values'
    write (10, '(2a)') 'format=', row
    write (10, '(a)') ' Spectrum_File_Name Year Day Hour oblat oblon obalt ASZA POFF AZIM OSDS OPD FOVI FOVO AMAL ' // &
      'IFIRST ILAST DELTA_NU POINTER BPW ZOFF SNR APF tins pins hins tout pout hout sia fvsi wspd wdir lasf wavtkr aipl'
    do k = 1, spectra
      write (10, row) markers(k:k), names(k), 2024, 167, hours(k), 41.25d0, -88.5d0, 0.21d0, zenith(k), 0d0, &
        70d0 + 22.5d0*k, 0.125d0*k - 0.5d0, 45d0, 0.0024d0, 0.0024d0, 0d0, 520000, 1450000, 0.00753308262d0, 96000, &
        -4, 0d0, 900 + 5*k, 'BX', 27.5d0, 0.75d0, 12.5d0, 18d0 + 0.5d0*k, 962.5d0 - 0.25d0*k, 61d0 - k, &
        200d0 + 2.5d0*k, merge(-0.9999d0, 0.0125d0, k < 3), 3.5d0, 180d0 + 5*k, 15798.014d0, 9900d0, 0.002d0
    end do
    close (10)
  end subroutine

  subroutine write_model()
    real(8) :: height
    open (10, file='site.mod', status='replace')
    write (10, '(i1,i3)') 4, 5
    write (10, '(f8.3,1pe12.4,0p,2f8.3)') 6378.137d0, 6d-5, 41.25d0, 9.81d0
    write (10, '(a)') '  mbar       Kelvin        km     g/mole        DMF'
    write (10, '(a)') 'Pressure  Temperature    Height      MMW        H2O'
    do k = 0, 9
      height = 0.25d0 + 1.5d0*k
      write (10, '(1pe9.3,0p,f12.3,f10.3,f10.4,1pe12.3)') 1000*0.8125d0**k, 295 - 6.5d0*height, height, &
        28.75d0 + 0.02d0*k, 0.02d0*0.5d0**k
    end do
    close (10)
  end subroutine

  ! A summer day at a forest site: CO2 is drawn down until the afternoon, and clouds pass at noon.
  subroutine write_day()
    character(len=*), parameter :: row = '(a57,a1,f13.8,4f13.5,004(1pe13.5))'
    integer, parameter :: rows = 420
    real(8) :: hour, day, angle, spread, gases(4)
    character(len=57) :: name
    open (10, file='day.vav', status='replace')
    write (10, '(i2,i5,i7,i4)') 5, 10, rows, 6
    write (10, '(a)') ' make_samples             Version 1.00    made-up values'
    write (10, '(a,1pe12.4)') 'missing:', 9.8765d35
    write (10, '(2a)') 'format:', row
    write (10, '(a)') '  spectrum  year  day  hour  solzen  pout  xco2  xco2_error  xch4  xch4_error'
    do k = 1, rows
      hour = 11.5d0 + 13d0*k/rows
      day = 167 + hour/24
      angle = 22 + 1.38d0*(hour - 18)**2
      spread = 1 + ((angle - 22)/45)**2
      gases(1) = 1d-6*(421.2d0 - 1.3d0*tanh((hour - 16.5d0)/2.2d0) + 0.16d0*spread*noise())
      gases(2) = 1d-6*0.2d0*spread
      gases(3) = 1d-9*(1895 + 3*sin(hour/2) + 1.1d0*spread*noise())
      gases(4) = 1d-9*1.4d0*spread
      if (hour > 18.9d0 .and. hour < 19.6d0) gases = 9.8765d35
      write (name, '(a,i3.3)') 'xx20240615saaaaa.', k
      write (10, row) name, ' ', 2024 + day/366, day, hour, angle, 962.5d0 - 0.2d0*(hour - 12), gases
    end do
    close (10)
  end subroutine

  ! Roughly normal, and the same with any compiler.
  real(8) function noise()
    integer(8), save :: state = 20240615
    integer :: j
    noise = -6
    do j = 1, 12
      state = mod(48271*state, 2147483647_8)
      noise = noise + state/2147483647d0
    end do
  end function
end program
