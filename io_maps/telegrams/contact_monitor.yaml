format: 1
about: The balise at one signal. The ladder takes a higher number to be more permissive.
length: short
header: {M_VERSION: 32, N_PIG: 0, N_TOTAL: 0, M_MCOUNT: 255, NID_C: 1, NID_BG: 101, Q_LINK: 1}
telegrams:
  FAULT:
    number: 1
    about: Stop, and report a trackside fault.
    packets:
      - {NID_PACKET: 12, Q_DIR: nominal, V_MAIN: 0km/h, L_ENDSECTION: 0m}
      - {NID_PACKET: 254, Q_DIR: both}
  STOP:
    number: 2
    packets:
      - {NID_PACKET: 12, Q_DIR: nominal, V_MAIN: 0km/h, L_ENDSECTION: 0m}
  CAUTION:
    number: 3
    about: As far as the next signal.
    packets:
      - NID_PACKET: 12
        Q_DIR: nominal
        V_MAIN: 60km/h
        L_ENDSECTION: 1000m
        D_DP: 50m
        V_RELEASEDP: 20km/h
  PROCEED:
    number: 4
    about: As far as the signal after that.
    packets:
      - NID_PACKET: 12
        Q_DIR: nominal
        V_MAIN: 160km/h
        sections:
          - {L_SECTION: 1000m}
        L_ENDSECTION: 1500m
