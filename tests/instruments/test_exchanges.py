"""Each family against literal commands and replies, with no simulator to agree with."""

import struct

import pytest

import benchctl
from benchctl.engine.operator import WallClock
from benchctl.instruments.conditions import doubts_about
from benchctl.instruments.families import FAMILIES
from benchctl.instruments.link import LinkError
from benchctl.instruments.scpi import Scpi
from benchctl.spec.bench import read_bench
from benchctl.spec.sweep import Sweep


class Pairs:
    """A link that answers from a table. A list is answered in turn, and its last entry repeats."""

    def __init__(self, replies):
        self.replies, self.sent, self.unread = replies, [], b""

    def send(self, *messages):
        for message in messages:
            self.sent.append(message)
            if "?" in message:
                reply = self.replies[message]
                if isinstance(reply, list):
                    reply = reply.pop(0) if len(reply) > 1 else reply[0]
                self.unread += (reply if isinstance(reply, bytes) else reply.encode()) + b"\n"

    def read_line(self):
        line, self.unread = self.unread.split(b"\n", 1)
        return line.decode()

    def read_line_within(self, seconds):
        return self.read_line()

    def read_bytes(self, count):
        content, self.unread = self.unread[:count], self.unread[count:]
        return content

    @property
    def written(self):
        return [message for message in self.sent if "?" not in message]


def block(*values):
    content = struct.pack(f"<{len(values)}d", *values)
    return b"#2%d" % len(content) + content


def analyser_on(link, bench, **keys):
    bench, driver = read_bench(bench, keys)
    return FAMILIES[driver.family](Scpi(link, driver.commands), driver, bench, WallClock())


TRACES = [block(n, -n, 10 * n, 0) for n in (11, 21, 12, 22, 1, 2)]
SWEEP = Sweep(start=8.2e9, stop=12.4e9, points=2, if_bandwidth=100, power=-5, averages=4)


def measure(analyser):
    analyser.traces.begin()
    for key in analyser.relied_on:
        analyser.notes.note(key)
    analyser.prepare(one_port=False, switch_terms=True)
    analyser.configure(SWEEP)
    frequency, s, terms = analyser.capture(lambda done: None)
    assert frequency.tolist() == [8.2e9, 12.4e9]
    assert s[0].tolist() == [[11 - 11j, 12 - 12j], [21 - 21j, 22 - 22j]]
    assert terms[1].tolist() == [[0, 20], [10, 0]]


def test_a_pna_sweep():
    link = Pairs(
        {
            "SYST:ERR?": '+0,"No error"',
            "CALC1:PAR:CAT?": '"CH1_S11_1,S11,level,R1,1,benchctl_S11,S11"',
            "SOUR1:POW1?": ["-1.70000000000E+001", "-5.00000000000E+000"],
            "SOUR1:POW2?": "-5.00000000000E+000",
            "SENS1:SWE:MODE?": "HOLD",
            "SENS1:SWE:GEN?": "STEP",
            "INIT:CONT?": "1",
            "TRIG:SOUR?": "IMM",
            "SENS1:SWE:TYPE?": "LIN",
            "FORM:DATA?": "REAL,+64",
            "FORM:BORD?": "SWAP",
            "SENS1:FREQ:STAR?": "+8.20000000000E+009",
            "SENS1:FREQ:STOP?": "+1.24000000000E+010",
            "SENS1:SWE:POIN?": "+2",
            "SENS1:BAND?": "+1.00000000000E+002",
            "SENS1:AVER?": "1",
            "SENS1:AVER:COUN?": "+4",
            "OUTP?": "1",
            "SENS1:X?": block(8.2e9, 12.4e9),
            "SENS1:SWE:TIME?": "+2.00000000000E-002",
            "*ESR?": ["+1", "+0", "+0", "+1"],
            "CALC1:DATA? SDATA": list(TRACES),
        }
    )
    analyser = analyser_on(link, "e8364b")
    measure(analyser)
    names = ("S11", "S21", "S12", "S22", "forward", "reverse")
    assert link.written == [
        "CALC1:PAR:DEL 'benchctl_S11'",
        "CALC1:PAR:DEF 'benchctl_S11',S11",
        "CALC1:PAR:SEL 'benchctl_S11'",
        *(f"CALC1:PAR:DEF 'benchctl_{name}',{name}" for name in names[1:4]),
        "CALC1:PAR:DEF 'benchctl_forward',R2B,1",
        "CALC1:PAR:DEF 'benchctl_reverse',R1A,2",
        "CALC1:PAR:SEL 'benchctl_S11'",
        "SOUR1:POW1 -5",
        "SENS1:SWE:MODE HOLD",
        "INIT:CONT 1",
        "TRIG:SOUR IMM",
        "SENS1:SWE:TYPE LIN",
        "SENS1:SWE:GEN STEP",
        "FORM:DATA REAL,64",
        "FORM:BORD SWAP",
        "SENS1:FREQ:STAR 8200000000",
        "SENS1:FREQ:STOP 12400000000",
        "SENS1:SWE:POIN 2",
        "SENS1:BAND 100",
        "SENS1:AVER:COUN 4",
        "SENS1:AVER 1",
        "OUTP 1",
        "SENS1:AVER:CLE",
        "SENS1:SWE:GRO:COUN 4",
        "SENS1:SWE:MODE GRO",
        "*OPC",
        *(f"CALC1:PAR:SEL 'benchctl_{name}'" for name in names),
    ]
    assert link.sent.count("*ESR?") == 4  # a completion left from before is not taken for ours


@pytest.mark.parametrize(
    ("bench", "own"), [("zva", "INIT1:SCOP SING"), ("znb", "SENS1:AVER:MODE RED")]
)
def test_a_rohde_schwarz_sweep(bench, own):
    link = Pairs(
        {
            "SYST:ERR?": '0,"No error"',
            "CALC1:PAR:CAT?": "'TRC1,S21,BENCHCTL_S11,S11'",
            "SOUR1:POW?": ["-10", "-5"],
            "SOUR1:LPOR3?": "3",
            "SOUR1:LPOR4?": "4",
            "INIT1:CONT?": "0",
            "SENS1:SWE:GEN?": "STEP",
            own.split()[0] + "?": own.split()[1],
            "TRIG1:SOUR?": "IMM",
            "SENS1:SWE:TYPE?": "LIN",
            "FORM:DATA?": "REAL,64",
            "FORM:BORD?": "SWAP",
            "SENS1:FREQ:STAR?": "8200000000",
            "SENS1:FREQ:STOP?": "12400000000",
            "SENS1:SWE:POIN?": "2",
            "SENS1:BAND?": "100",
            "SENS1:AVER?": "1",
            "SENS1:AVER:COUN?": "4",
            "OUTP1?": "1",
            "CALC1:DATA:STIM?": block(8.2e9, 12.4e9),
            "SENS1:SWE:TIME?": "0.04",
            "*ESR?": ["0", "1"],
            "CALC1:DATA? SDAT": list(TRACES),
        }
    )
    analyser = analyser_on(link, bench, ports=[3, 4])
    measure(analyser)
    expected = [
        "CALC1:PAR:DEL 'BENCHCTL_S11'",
        "CALC1:PAR:SDEF 'benchctl_S21','S43'",
        "CALC1:PAR:SDEF 'benchctl_forward','A4D3/B4D3'",
        "CALC1:PAR:SDEF 'benchctl_reverse','A3D4/B3D4'",
        "SOUR1:POW -5",
        "INIT1:CONT 0",
        own,
        "OUTP1 1",
        "SENS1:AVER:CLE",
        "SENS1:SWE:COUN 4",
        "INIT1:IMM",
        "*OPC",
    ]
    assert [message for message in link.written if message in expected] == expected


@pytest.mark.parametrize(
    ("bench", "identity"),
    [
        ("e8364b", "Agilent Technologies,E8364B,US00000000,A.07.50.67"),
        ("e8364c", "Agilent Technologies,E8364C,US00000000,A.09.42.12"),
        ("e8361b", "Agilent Technologies,E8361A,US43140754,A.07.50.67"),
        ("e8361c", "Agilent Technologies,E8361C,US49010187,A.09.42.12"),
        ("pna-l", "Agilent Technologies,N5230C,MY49001380,A.09.42.01"),
        ("pna-x", "Keysight Technologies,N5247A,US51370533,A.10.49.04"),
        ("zna", "Rohde-Schwarz,ZNA67-4Port,1332450064101810,2.73"),
        ("zva", "Rohde&Schwarz,ZVA67-4Port,1312700403101122,3.80"),
        ("znb", "Rohde-Schwarz,ZNB8-4Port,1311601044100005,2.90.1.125"),
    ],
)
def test_identities(bench, identity):
    assert analyser_on(Pairs({"*IDN?": identity}), bench, identity="").identify() == identity


def test_an_error_text_with_a_line_feed_does_not_put_replies_out_of_step():
    error = '-222,"Data out of range;SOURce1:POWer1:ATTenuation 80\n"'
    link = Pairs({"SYST:ERR?": [error, '0,"No error"']})
    with pytest.raises(benchctl.InstrumentError, match=r'ATTenuation 80" at .SOUR1:POW 80'):
        analyser_on(link, "zva").scpi.write("power", value=80)
    assert link.unread == b""


def test_a_factory_correction_is_not_taken_for_a_calibration():
    replies = {"SENS1:CORR?": "1", "SENS1:CORR:SST?": "''", "CALC1:PAR:CAT?": "'TRC1,S21'"}
    analyser = analyser_on(Pairs({"SYST:ERR?": '0,"No error"'} | replies), "zva")
    analyser.traces.begin()
    with pytest.raises(benchctl.InstrumentError, match="no calibration"):
        analyser.use_correction(True)


@pytest.mark.parametrize(
    ("bench", "replies", "doubts"),
    [
        ("e8364c", ("MAST", '"Full 2 Port(1,2)"'), []),
        ("e8364c", ("MAST", '"Full 4 Port with power(1,2,3,4)"'), []),
        ("e8364c", ("INT", '"Full 2 Port(1,2)"'), ["interpolated-correction"]),
        ("e8364c", ("MAST", '"Response(S21)"'), ["partial-calibration"]),
        ("e8364c", ("MAST", '"EnhancedResp(2,1)"'), ["partial-calibration"]),
        ("e8364c", ("DELT", '"Full 2 Port(1,2)"'), []),
        ("e8364c", ("INV", '"Full 2 Port(1,2)"'), None),
        ("e8364b", ("", '"OFF"'), None),
        ("znb", ("'Cal'", "TOSM"), []),
        ("znb", ("'Cal'", "PUOS"), []),
        ("znb", ("'Cal'", "FRTR"), ["partial-calibration"]),
        ("zva", ("'CAV'", "TOSM"), ["partial-calibration"]),
        ("znb", ("'Cal int'", "TRL"), ["interpolated-correction"]),
        ("zva", ("'Cai'", "TRL"), ["interpolated-correction"]),
        ("zva", ("'Ca?'", "TRL"), ["changed-since-calibration"]),
        ("zva", ("'Cal Off !'", "TRL"), None),
    ],
)
def test_what_each_make_says_of_a_traces_correction(bench, replies, doubts):
    state, kind = replies
    link = Pairs({"CALC1:CORR:IND?": state, "SENS1:CORR:SST?": state, "CALC1:CORR:TYPE?": kind})
    of_rohde_schwarz = {":COUN?": "1", "? TYPE": kind, "? PORT": "1,2"}
    link.replies |= {f"SENS1:CORR:DATA:PAR{end}": reply for end, reply in of_rohde_schwarz.items()}
    correction = analyser_on(link, bench).correction_of_selected()
    assert (correction and list(doubts_about({"S21": correction}, False, 2))) == doubts


def test_an_analyser_that_imitates_another_is_refused():
    with pytest.raises(benchctl.InstrumentError, match="remote language"):
        analyser_on(Pairs({"SYST:LANG?": "'PNA'"}), "znb").require_suitable()


@pytest.mark.parametrize("reply", [b"+1.0,+2.0", b"#13abc", b"#9999999992", b"#18" + b"x" * 9])
def test_a_malformed_block_is_a_link_fault(reply):
    with pytest.raises(LinkError):
        analyser_on(Pairs({"SENS1:X?": reply}), "e8364c").traces.block("read_axis")
