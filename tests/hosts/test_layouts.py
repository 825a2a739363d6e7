"""Holds the Julia and Python declarations against the header. Julia is not needed, since its source is read."""

import ctypes
import re
import unittest
from pathlib import Path

from mindist import _abi, _field

ROOT = Path(__file__).parents[2]
HEADER = re.sub(r"//.*", "", (ROOT / "include/mindist.h").read_text())
JULIA = (ROOT / "bindings/julia/src/MinDist.jl").read_text()
SCALARS = {"size_t": "Csize_t", "double": "Cdouble", "int": "Cint", "uint64_t": "UInt64", "uint8_t": "UInt8"}
SCALARS.update(char="Cchar", void="Cvoid")
CTYPES = {"Csize_t": ctypes.c_size_t, "Cdouble": ctypes.c_double, "Cint": ctypes.c_int, "UInt64": ctypes.c_uint64}


def declaration(text):
    """A C declaration as its name and its Julia type."""
    base, star, name, length = re.fullmatch(r"(?:const )?(\w+) (\**)(\w+)(?:\[(\d+)\])?", text.strip()).groups()
    if base.endswith("_callback"):
        return name, "Ptr{Cvoid}"
    if base == "mindist_problem":
        return name, "Problem" if star == "*" else "Ref{Problem}"
    if base.startswith("mindist_"):
        return name, f"Ref{{{base.removeprefix('mindist_').title()}}}"
    if length:
        return name, f"NTuple{{{length},{SCALARS[base]}}}"
    return name, f"Ptr{{{SCALARS[base]}}}" if star else SCALARS[base]


def fields(name):
    body = re.search(rf"typedef struct {{([^}}]*)}} mindist_{name};", HEADER)[1]
    return [declaration(field) for field in body.split(";")[:-1]]


def constant(name):
    return int(re.search(rf"#define MINDIST_{re.sub('[- ]', '_', name.upper())} (\S+)", HEADER)[1])


class LayoutTest(unittest.TestCase):
    def test_julia_structs(self):
        for name in ("options", "result"):
            body = re.search(rf"struct {name.title()}\n(.*?)\nend", JULIA, re.DOTALL)[1]
            self.assertEqual(re.findall(r"(\w+)::(\S+) =", body), fields(name))
        for name in (
            "stopped_time_limit",
            "stopped_cancelled",
            "code_linear",
            "code_css",
            "code_stabilizer",
            "code_additive",
            "sector_x",
            "sector_z",
        ):
            self.assertIn(f"{name.upper()} = {constant(name)}\n", JULIA)

    def test_julia_signatures(self):
        calls = re.findall(r"ccall\(symbol\(:(\w+)\), C(?:int|void),\s*\((.*?),?\),\s*(.*?)\)", JULIA)
        self.assertEqual(len(calls), JULIA.count("ccall("))
        for name, types, arguments in calls:
            parameters = [declaration(text) for text in re.search(rf"\n\w+ {name}\(([^)]*)\)", HEADER)[1].split(",")]
            names = arguments.replace("at_least", "d").split(", ")
            self.assertEqual(list(zip(names, types.split(", "))), parameters)

    def test_python_structs_and_constants(self):
        for name in ("progress", "options", "result", "format"):
            declared = getattr(_abi, f"Raw{name.title()}")._fields_
            self.assertEqual([field for field, _ in declared], [field for field, _ in fields(name)])
            for (_, python), (_, julia) in zip(declared, fields(name)):
                if julia in CTYPES:
                    self.assertIs(python, CTYPES[julia])
                else:
                    self.assertEqual(ctypes.sizeof(python), 256 if "256" in julia else ctypes.sizeof(ctypes.c_void_p))
        lists = {"algorithm": _abi.ALGORITHMS, "kernel": _abi.KERNELS, "code": _abi.CODE_KINDS, "sector": _abi.SECTORS}
        for kind, names in lists.items():
            self.assertEqual([constant(f"{kind}_{name}") for name in names], list(range(len(names))))
        self.assertEqual(constant("error_argument"), _abi.ERROR_ARGUMENT)
        self.assertEqual(constant("stopped_time_limit"), _abi.STOPPED_TIME_LIMIT)

    def test_conway_polynomials(self):
        def table(path, pattern):
            found = re.findall(pattern, (ROOT / path).read_text())
            return {int(q): tuple(map(int, coefficients.split(","))) for q, coefficients in found}

        of_julia = table("bindings/julia/src/fields.jl", r"(\d+) => \[(.*?)\]")
        self.assertEqual((len(of_julia), of_julia), (16, {q: _field.conway(q) for q in of_julia}))
