"""Certificates from Python and from GAP, confirmed by the real checker."""

import dataclasses
import hashlib
import os
import subprocess
import tempfile
import unittest
from pathlib import Path

import mindist
from test_gap import GAP

CHECKER = Path(os.environ.get("CARGO_TARGET_DIR", Path(__file__).parents[2] / "target")) / "debug/mindist-check"
TETRACODE = [[1, 0, 1, 1], [0, 1, 1, 2]]


class CertificateTest(unittest.TestCase):
    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.path = Path(folder.name) / "certificate"

    def check(self, path, statement):
        """What the checker prints for the file that the statement names."""
        self.assertIn(hashlib.sha256(Path(path).read_bytes()).hexdigest(), statement)
        return subprocess.run([CHECKER, path], capture_output=True, text=True, check=True).stdout.strip()

    def test_python(self):
        answer = mindist.distance(TETRACODE, q=3, certificate=self.path)
        self.assertEqual(self.check(self.path, answer.statement), "3")
        self.assertNotIn("statement", dataclasses.asdict(answer))
        self.assertIsNone(mindist.distance(TETRACODE, q=3).statement)
        answer = mindist.distance_to(TETRACODE, [1, 0, 1, 0], q=3, certificate=self.path)
        self.assertEqual(self.check(self.path, answer.statement), "1")
        with self.assertRaisesRegex(mindist.Error, "not a regular file"):
            mindist.distance(TETRACODE, q=3, certificate=self.path.parent)

    def test_both_sectors(self):
        answer = mindist.css_distance([], [[1, 1, 0], [0, 1, 1]], "both", certificate=self.path)
        self.assertEqual([self.check(f"{self.path}.{sector}", answer.statement) for sector in "xz"], ["3", "1"])

    def test_gap(self):
        script = f"""
            LoadPackage("MinDist");; SetPrintFormattingStatus("*stdout*", false);
            Print(MinDist(QRCode(17, GF(2)), rec(certificate := "{self.path}")).statement, "\\n");
            MinDistDefaults.certificate := "{self.path}";;
            MinDist(QRCode(17, GF(2)));
        """
        done = subprocess.run(GAP, input=script, capture_output=True, text=True)
        self.assertEqual(self.check(self.path, done.stdout), "5")
        self.assertIn("cannot be in MinDistDefaults", done.stdout + done.stderr)
