import re
import subprocess
import sys

from tests.support.campaigns import campaign
from tests.support.service import Api, serving


def test_document_has_no_dangling_reference(lab):
    answer = Api(lab.url, None).http.get("/openapi.json")
    document = answer.json()
    referenced = set(re.findall(r'"#/(?:components/schemas|\$defs)/([^"]+)"', answer.text))
    assert len(referenced) > 50
    assert referenced <= set(document["components"]["schemas"])
    assert "#/$defs/" not in answer.text
    assert "/api/v1/analyses/recalibration" in document["paths"]


def test_documentation_page_loads_only_our_own_files(lab):
    addresses = re.findall(r'(?:src|href)="([^"]+)"', lab.http.get("/docs").text)
    assert len(addresses) == 4
    for address in addresses:
        assert address.startswith("/docs/")
        assert Api(lab.url, None).status_of(address) == 200


def test_generated_requests_find_no_server_error(folder):
    # Without workers, since the generated requests ask for millions of runs.
    with serving(folder / "data", workers=0) as lab:
        lab.post("/campaigns", campaign(predicted_l10={"lot-7": 400}))
        (folder / "schemathesis.toml").write_text('[parameters]\n"path.key" = "lot-7"\n')
        options = {
            "header": f"Authorization: Bearer {lab.token}",
            "checks": "not_a_server_error,response_schema_conformance",
            "phases": "fuzzing",
            "seed": 281,
            "max-examples": 12,
            "generation-database": "none",
            "suppress-health-check": "all",
            "request-timeout": 120,
            # One would revoke the run's token; the other rightly answers 503 without workers.
            "exclude-path-regex": "revoke|ready",
        }
        command = [sys.executable, "-m", "schemathesis.cli", "run", f"{lab.url}/openapi.json"]
        flags = [f"--{name}={value}" for name, value in options.items()]
        run = subprocess.run(
            [*command, *flags], cwd=folder, env={}, capture_output=True, text=True, timeout=600
        )
        assert run.returncode == 0, run.stdout + run.stderr
        statuses = [line["status"] for line in lab.process.log() if line["message"] == "request"]
        assert len(statuses) > 300
        assert max(statuses) < 500
