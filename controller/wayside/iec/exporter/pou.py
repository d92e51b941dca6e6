"""A POU that is ready to be drawn, with names that IEC 61131-3 allows."""

import re
import unicodedata
from dataclasses import dataclass, field

from wayside.iec.names import UniqueNames
from wayside.iec.statements import Statement, Variable

_TYPES = """BOOL SINT INT DINT LINT USINT UINT UDINT ULINT REAL LREAL TIME LTIME DATE LDATE TOD LTOD DT LDT
TIME_OF_DAY DATE_AND_TIME STRING WSTRING CHAR WCHAR BIT BYTE WORD DWORD LWORD"""
_KEYWORDS = """ABSTRACT ACTION ARRAY AT BY CASE CLASS CONFIGURATION CONSTANT CONTINUE DO ELSE ELSIF EN ENO
EXIT EXTENDS F_EDGE FALSE FINAL FOR FROM FUNCTION FUNCTION_BLOCK IF IMPLEMENTS INITIAL_STEP INTERFACE INTERNAL
INTERVAL METHOD NAMESPACE NON_RETAIN NULL OF ON OVERLAP OVERRIDE PERSISTENT POINTER PRIORITY PRIVATE PROGRAM
PROPERTY PROTECTED PUBLIC R_EDGE READ_ONLY READ_WRITE REF REF_TO REFERENCE REPEAT RESOURCE RETAIN RETURN
SINGLE STEP STRUCT SUPER TASK THEN THIS TO TRANSITION TRUE TYPE UNTIL USING VAR WHILE WITH
ANDN CAL CALC CALCN JMP JMPC JMPCN LD LDN ORN R RET RETC RETCN S ST STN XORN"""
_STANDARD = """ABS ACOS ADD ADR AND ASIN ATAN ATAN2 CONCAT COS CTD CTU CTUD DELETE DIV EQ EXP EXPT F_TRIG FIND
FLASHER GE GT INSERT LE LEFT LEN LIMIT LN LOG LT MAX MID MIN MOD MOVE MUL MUX NE NOT OR R_TRIG REPLACE RIGHT
ROL ROR RS RTC SEL SEMA SHL SHR SIN SIZEOF SQRT SR SUB TAN TOF TON TP TRUNC XOR"""
RESERVED = frozenset(f"{_TYPES} {_KEYWORDS} {_STANDARD}".split())
_TYPE = "|".join(_TYPES.split())
_RESERVED_FORM = re.compile(
    rf"(?:(?:{_TYPE})_)?TO_(?:{_TYPE})|VAR_(?:INPUT|OUTPUT|IN_OUT|TEMP|EXTERNAL|ACCESS|CONFIG|GLOBAL)"
    rf"|END_(?:{'|'.join(_KEYWORDS.split())})|ANY(?:_(?:{_TYPE}|NUM|DERIVED|ELEMENTARY|MAGNITUDE))?",
    re.IGNORECASE,
)


@dataclass
class ExportedPou:
    """A POU to be written: its variables, their names and its statements."""

    name: str
    kind: str  # program or functionBlock
    about: str
    variables: list[Variable]  # a block's instance is one too, with its type as `iec_type`
    statements: list[Statement]
    original: str = ""
    names: dict[Variable, str] = field(init=False)

    def __post_init__(self) -> None:
        """A signal whose name is allowed keeps it, whatever else would like it."""
        names = UniqueNames([*RESERVED, self.name])
        ranked = sorted(self.variables, key=lambda variable: iec_name(variable.name) != variable.original)
        self.names = {variable: names.take(iec_name(variable.name)) for variable in ranked}


def iec_name(name: str) -> str:
    """ASCII, with no digit first and no underscore doubled or last."""
    letters = "".join(each for each in unicodedata.normalize("NFKD", name) if not unicodedata.combining(each))
    name = re.sub(r"[^A-Za-z0-9]+", "_", letters).rstrip("_") or "NAME"
    name = "_" * name[0].isdigit() + name
    return f"{name}_1" if name.upper() in RESERVED or _RESERVED_FORM.fullmatch(name) else name
