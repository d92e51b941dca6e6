from tests.bench import wayside

LADDER = """format: 1
inputs: {SET: {type: real, about: '=1+1, "quoted"'}}
outputs: [HIGH]
rungs: [{coil: HIGH, when: SET > 5, about: Above five}]
"""
MAP = """format: 1
scada:
  points:
    set: {ref: 40011, as: int32, words: low-first, scale: 0.1, writable: 2s, safe: 0, min: -1, max: 9.5}
    HIGH: [{input_register: 3, bit: 7}, {coil: 16, invert: true}]
    SYS.SCANS: {input_register: 0, wrap: true}
"""


def test_the_tag_list_has_a_row_for_each_point_in_address_order(write):
    done = wayside("points", write("ladder.yaml", LADDER), write("map.yaml", MAP))
    assert done.stdout.splitlines() == [
        "signal,type,table,address,ref,bit,as,words,scale,offset,invert,writable,min,max,about",
        "HIGH,bool,coil,16,00017,,,,,,1,,,,Above five",
        "SYS.SCANS,int,input_register,0,30001,,uint16,,1,0,,,,,Scans since the start.",
        "HIGH,bool,input_register,3,30004,7,,,,,0,,,,Above five",
        'SET,real,holding_register,10,40011,,int32,low-first,0.1,0,,2s,-1,9.5,"\'=1+1, ""quoted"""',
    ]


def test_a_map_with_errors_gives_no_list(write):
    done = wayside("points", write("ladder.yaml", LADDER), write("map.yaml", MAP.replace("HIGH", "HIHG")))
    assert (done.returncode, done.stdout) == (1, "") and "Did you mean HIGH?" in done.stderr
