format: 1
about: A test shunt is carried in from the edge of B's range. The stored table finds it on the marks, and half way between.
ladder: ../../../ladder/multi_crossing.yaml
map: ../../../io_maps/multi_crossing_slow.yaml
layout: ../../layouts/multi_crossing_slow.yaml
settle: 15s
tables:
  MARKS: 960 930 900 870 840 810 780 750 720 690 660 630 600 570 540 510 480 450 420 390 360 330 300 270 240 210 180 150 120 90 60 30
  BETWEEN: 45 75 105 135 165 195 225 255 285 315 345 375 405 435 465 495 525 555 585 615 645 675 705 735 765 795 825 855 885 915 945
always: B.CAUSE == 0
steps:
  - for metres in $MARKS $BETWEEN:
      - {fault: shunt, on: B_coupler, value: $(metres)m}
      - {expect: B.RANGE.DISTANCE > $metres - 8 and B.RANGE.DISTANCE < $metres + 8, within: 2.5s}
