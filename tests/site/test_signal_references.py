import pytest

from tests.control.rig import site_of
from tests.record.sites import LADDER, MAP
from wayside.files.diagnostics import InputError, Report
from wayside.site.load import load_site

MQTT = "mqtt: {host: broker.example, node: n, %s}"


@pytest.mark.parametrize(
    ("more", "told"),
    [
        ("record: {size: 500}", "'500' is not a size of 1MB or more"),
        ("record: {crossings: {X: {relay: QQ, island: B}}}", "Did you mean Q?"),
        ("record: {crossings: {X: {relay: Q, island: LEVEL}}}", "'LEVEL' is not a bool of the ladder"),
        ("forces:", "'longest' is missing"),
        ("forces: {longest: 1h, signals: STICK}", "'STICK' is not an input or output of a device"),
        (MQTT % "signals: NOTHING", "'NOTHING' is not a bool or a number"),
        (MQTT % "group: a/#", "cannot be a level of a topic"),
        (MQTT % "username: u, password: hunter2", "a secret is never written in the map"),
        (MQTT % "username: u, password: {file: f, env: E}", "either 'file' or 'env'"),
        (MQTT % "password: {env: E}", "a password needs a 'username'"),
        (MQTT % "tls: {key: k}", "a key needs its 'certificate'"),
    ],
)
def test_a_wrong_key_of_the_record_forces_or_mqtt_is_refused_at_its_place(write, more, told):
    with pytest.raises(InputError, match=r"map\.yaml:\d+:\d+: error") as refused:
        site_of(write, LADDER, MAP.replace("forces: {longest: 1h}", more))
    assert told in str(refused.value) and "hunter2" not in str(refused.value)


@pytest.mark.parametrize(("tls", "port", "warned"), [("false", 1883, True), ("true", 8883, False)])
def test_a_password_without_tls_is_a_warning(write, tmp_path, tls, port, warned):
    site_of(write, LADDER, MAP + MQTT % f"username: u, password: {{env: E}}, tls: {tls}")
    site = load_site(tmp_path / "ladder.yaml", tmp_path / "map.yaml", {}, report := Report())
    assert (site.io_map.services["mqtt"].port, "M120" in [each.code.id for each in report.diagnostics]) == (
        port,
        warned,
    )


def test_a_secret_comes_from_the_environment_or_says_why_not(write, monkeypatch):
    secret = (
        site_of(write, LADDER, MAP + MQTT % "username: u, password: {env: HUT_PASSWORD}")
        .io_map.services["mqtt"]
        .password
    )
    with pytest.raises(ValueError, match="HUT_PASSWORD is not set"):
        secret.reveal()
    monkeypatch.setenv("HUT_PASSWORD", "sesame")
    assert secret.reveal() == "sesame"


def test_a_simulation_reports_to_no_broker(write):
    assert "mqtt" not in site_of(write, LADDER, MAP + MQTT % "tls: true").on_loopback().io_map.services
