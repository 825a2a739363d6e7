"""GAP on a pseudo-terminal, and GUAVA's own tests with and without the package."""

import os
import pty
import re
import select
import signal
import subprocess
import time
import unittest
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

PACKAGE = Path(__file__).parents[2] / "gap-package"
GAP = ["gap", "-q", "-A", "-x", "200", "-c", f'SetPackagePath("MinDist", "{PACKAGE}");']


class TerminalTest(unittest.TestCase):
    def setUp(self):
        self.process, self.terminal = pty.fork()
        if self.process == 0:
            os.execvpe(GAP[0], [*GAP[:1], "-b", "-E", *GAP[2:]], {**os.environ, "TERM": "dumb"})
        self.seen = ""
        self.ask('LoadPackage("MinDist");; SetInfoLevel(InfoMinDist, 1); 6 * 7;', r"\b42\b")

    def tearDown(self):
        os.kill(self.process, signal.SIGKILL)
        os.waitpid(self.process, 0)
        os.close(self.terminal)

    def ask(self, keys, pattern):
        os.write(self.terminal, keys.encode() if keys == "\x03" else f"{keys}\n".encode())
        while not (found := re.search(pattern, self.seen, re.DOTALL)):
            self.assertTrue(select.select([self.terminal], [], [], 60)[0], f"no {pattern} in {self.seen}")
            self.seen += os.read(self.terminal, 4096).decode()
        self.seen = self.seen[found.end() :]
        return found

    def interrupt(self):
        # Let GAP finish printing, so that the key reaches the search.
        time.sleep(0.3)
        return [int(bound) for bound in self.ask("\x03", r"user interrupt; so far (\d+) <= d <= (\d+).*brk>").groups()]

    def test_ctrl_c_keeps_the_bounds_and_stores_nothing(self):
        self.ask(
            "C := GeneratorMatCode(RandomMat(200, 400, GF(2)), GF(2));; MinimumDistance(C);",
            r"will take about \d+ years",
        )
        first = self.interrupt()
        # The first report after `return;` comes sooner than the search had run, so only a resumed one is as far.
        resumed = self.ask("return;", r"#I  (\d+) <= d <= (\d+), level")
        self.assertTrue(first[0] <= int(resumed[1]) < int(resumed[2]) <= first[1])
        self.interrupt()
        self.ask("quit;", "gap>")
        self.ask("[HasMinimumDistance(C), LowerBoundMinimumDistance(C)];", r"\[ false, 1 \]")
        self.ask("[MinimumDistance(QRCode(31, GF(2)))];", r"\[ 7 \]")

    def test_a_resumed_search_ends_with_the_distance(self):
        self.ask("M := RandomMat(88, 176, GF(2));; d := MinDist(M).distance;; 6 * 7;", r"\b42\b")
        self.ask('[MinDist(M, rec(threads := 1, kernel := "portable")).distance - d];', "#I  ")
        self.interrupt()
        self.ask("return;", r"\[ 0 \]")


class GuavaTest(unittest.TestCase):
    def differences(self, package, name):
        script = f'''LoadPackage("{package}");; SetInfoLevel(InfoWarning, 0);
            Test(Filename(DirectoriesPackageLibrary("guava", "tst"), "{name}.tst"), rec(compareFunction := "uptowhitespace",
                reportDiff := function(input, expected, found, file, line, time) Print("line ", line, "\\n"); end));;
            Print("finished\\n");'''
        output = subprocess.run(GAP, input=script, capture_output=True, text=True, timeout=600, check=True).stdout
        self.assertIn("finished", output)
        return set(re.findall(r"line \d+", output))

    def test_guavas_own_tests_differ_no_more(self):
        with ThreadPoolExecutor(2) as pool:
            for name in ("guava04", "guava06", "guava07", "bugfix"):
                ours, theirs = pool.map(self.differences, ("MinDist", "guava"), (name, name))
                self.assertLessEqual(ours, theirs, name)
