format: 1
about: Every field of packet 12.
length: long
header: {M_VERSION: 16, NID_C: 1023, NID_BG: 5}
telegrams:
  ALL:
    number: 9
    packets:
      - NID_PACKET: 12
        Q_DIR: nominal
        Q_SCALE: 10m
        V_MAIN: 120km/h
        V_LOA: 40km/h
        T_LOA: 60s
        sections: [{L_SECTION: 1000m, T_SECTIONTIMER: 30s, D_SECTIONTIMERSTOPLOC: 500m}]
        L_ENDSECTION: 1500m
        T_SECTIONTIMER: 40s
        D_SECTIONTIMERSTOPLOC: 600m
        T_ENDTIMER: 50s
        D_ENDTIMERSTARTLOC: 700m
        D_DP: 100m
        V_RELEASEDP: onboard
        D_STARTOL: 200m
        T_OL: 70s
        D_OL: 300m
        V_RELEASEOL: national
