format: 1
about: Short telegrams, by packets and in hex.
length: short
header: {Q_UPDOWN: 1, Q_MEDIA: 0, M_VERSION: 32, N_PIG: 0, N_TOTAL: 1, M_DUP: 0, M_MCOUNT: 255, NID_C: 1, NID_BG: 101, Q_LINK: 1}
telegrams:
  STOP:
    about: No authority.
    number: 2
    M_MCOUNT: 7
    packets:
      - {NID_PACKET: 12, Q_DIR: nominal, V_MAIN: 0km/h, L_ENDSECTION: 0m}
  PROCEED:
    number: 4
    packets:
      - {NID_PACKET: 12, Q_DIR: both, V_MAIN: 160km/h, sections: [{L_SECTION: 1000m}], L_ENDSECTION: 1500m}
  FAULT:
    number: 5
    packets: [{NID_PACKET: 254, Q_DIR: reverse}]
  GIVEN:
    number: 1
    hex: A0007F802032C31024A0007FE000001FD005FFFFFFFFFFFFFFFFC0
