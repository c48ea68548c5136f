import pytest

KNOWN = {"bearing_type": "deep_groove_ball"}
MAPPED = KNOWN | {"columns": ["Qux=life (hours)", "Zorp=status"], "failure_code": "1"}
FIRST = b"Qux,Zorp\n410,1\n520,1\n900,0\n"
SECOND = b"Qux,Zorp\n70,1\n80,0\n"


def send(lab, content, name, status=201, **options):
    return lab.post(
        "/imports", status=status, content=content, params={"filename": name, **options}
    )


def lives(lab, key):
    return [(row["life"], row["status"]) for row in lab.get(f"/campaigns/{key}")["observations"]]


@pytest.fixture
def mapped(lab):
    assert send(lab, FIRST, "first.csv", **MAPPED)["mapping"] is None
    return lab


def test_second_file_with_the_same_headers_needs_no_mapping(mapped, tmp_path):
    (file := tmp_path / "second.csv").write_bytes(SECOND)
    ran = mapped.command("import", file, "--bearing-type", "thrust_ball")
    assert "Used the mapping remembered for these headers" in ran.stdout
    assert lives(mapped, "second") == [(70, "failure"), (80, "suspension")]


def test_facts_about_one_test_are_not_carried_over(mapped):
    asked = send(mapped, SECOND, "second.csv", 422)["questions"]
    assert [question["option"] for question in asked] == ["bearing_type"]


def test_remembered_code_yields_to_a_file_that_speaks_for_itself(mapped):
    report = send(mapped, b"Qux,Zorp\n70,F\n80,S\n", "words.csv", **KNOWN)
    assert list(report["mapping"]["options"]) == ["columns"]
    assert lives(mapped, "words") == [(70, "failure"), (80, "suspension")]


def test_given_options_win_and_are_remembered_from_then_on(mapped):
    send(mapped, SECOND, "second.csv", failure_code="0", **KNOWN)
    assert lives(mapped, "second") == [(70, "suspension"), (80, "failure")]
    [mapping] = mapped.items("/mappings")
    assert mapping["options"] == {"columns": MAPPED["columns"], "failure_code": "0"}


def test_mapping_holds_only_for_its_headers_and_until_it_is_forgotten(mapped):
    send(mapped, SECOND.replace(b"Qux,Zorp", b"Zorp,Qux"), "swapped.csv", 422, **KNOWN)
    send(mapped, SECOND, "second.csv", 422, ignore_mapping=True, **KNOWN)
    mapped.call("DELETE", f"/mappings/{mapped.items('/mappings')[0]['id']}")
    send(mapped, SECOND, "second.csv", 422, **KNOWN)


def test_dry_run_is_no_confirmation(lab):
    send(lab, FIRST, "first.csv", 200, dry_run=True, **MAPPED)
    assert lab.items("/mappings") == []


def test_file_whose_other_columns_were_once_dropped_may_come_again(lab):
    send(lab, b"Life (h),Status\n5,F\n9,S\n", "lot.csv", **KNOWN)
    fuller = b"Life (h),Status,Rig,Noise\n5,F,R2,loud\n9,S,R2,quiet\n"
    send(lab, fuller.replace(b"9,", b"8,"), "lot.csv", 409, **KNOWN)
    assert send(lab, fuller, "lot.csv", **KNOWN)["revised"] == 1
    send(lab, fuller.replace(b"R2", b"R3"), "lot.csv", 409, **KNOWN)
