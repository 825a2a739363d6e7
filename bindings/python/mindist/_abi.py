"""The declarations of mindist.h, and the search for the library."""

from __future__ import annotations

import ctypes
import functools
import os
import sys
from ctypes import POINTER, c_char, c_char_p, c_double, c_int, c_size_t, c_uint64, c_void_p
from pathlib import Path

ALGORITHMS = ["auto", "bz", "basic", "optimized", "stack", "saved", "saved-unrolled", "windows", "clusters", "trellis"]
KERNELS = ["auto", "portable", "sse", "avx2", "avx512", "neon"]
CODE_KINDS = ["linear", "css", "stabilizer", "additive", "error model", "z4"]
METRICS = ["lee", "hamming", "euclidean"]
SECTORS = ["any", "x", "z"]
ERROR_ARGUMENT = -1
STOPPED_TIME_LIMIT = -9


class RawProgress(ctypes.Structure):
    _fields_ = (
        ("size", c_size_t), ("elapsed", c_double), ("seconds_left", c_double), ("warning", c_char_p),
        ("lower", c_int), ("upper", c_int), ("level", c_int), ("found_after", c_double),
        ("times_met_again", c_uint64),
    )  # fmt: skip


ProgressCallback = ctypes.CFUNCTYPE(c_int, POINTER(RawProgress), c_void_p)
WordCallback = ctypes.CFUNCTYPE(c_int, c_void_p, c_void_p)
CountCallback = ctypes.CFUNCTYPE(c_int, c_int, c_char_p, c_void_p)
ClassCallback = ctypes.CFUNCTYPE(c_int, c_void_p, c_int, c_uint64, c_void_p)
ProblemCallback = ctypes.CFUNCTYPE(c_int, c_void_p, c_char_p, c_void_p)


class RawOptions(ctypes.Structure):
    _fields_ = (
        ("size", c_size_t), ("memory", c_size_t), ("time_limit", c_double), ("checkpoint_interval", c_double),
        ("seed", c_uint64), ("threads", c_int), ("algorithm", c_int), ("kernel", c_int), ("lower_bound", c_int),
        ("parity_check", c_int), ("no_symmetry", c_int), ("saved_rows", c_int), ("unrolling", c_int),
        ("scalar", c_int), ("automorphism_count", c_int), ("automorphisms", POINTER(c_int)),
        ("word", POINTER(c_char)), ("proof", POINTER(c_char)), ("proof_size", c_size_t),
        ("progress", ProgressCallback), ("user_data", c_void_p), ("checkpoint", c_char_p), ("snapshot", c_void_p),
        ("resume", c_void_p), ("resume_size", c_size_t), ("code_kind", c_int), ("x_rows", c_int), ("sector", c_int),
        ("subsystem", c_int), ("row_starts", c_char_p), ("columns", c_char_p), ("target", c_size_t),
        ("certificate", c_char_p), ("statement", POINTER(c_char)), ("statement_size", c_size_t),
    )  # fmt: skip


class RawResult(ctypes.Structure):
    _fields_ = (
        ("size", c_size_t), ("estimated_seconds", c_double), ("dimension", c_int), ("lower", c_int),
        ("upper", c_int), ("has_word", c_int), ("assumed", c_int), ("kernel", c_int), ("message", c_char * 256),
        ("least_seconds", c_double), ("most_seconds", c_double), ("counted_weight", c_int), ("resumed", c_int),
        ("found_after", c_double), ("times_met_again", c_uint64), ("probability", c_double),
    )  # fmt: skip


class RawFormat(ctypes.Structure):
    _fields_ = (
        ("size", c_size_t), ("field", c_int), ("circulant", c_int), ("parity_check", c_int), ("generator", c_int),
        ("transpose", c_int), ("stabilizer", c_int), ("subsystem", c_int), ("additive", c_int), ("interleaved", c_int),
        ("z4", c_int),
    )  # fmt: skip


@functools.cache
def library() -> ctypes.CDLL:
    built, installed = (
        ("libmindist.dylib", "libmindist.0.dylib") if sys.platform == "darwin" else ("libmindist.so", "libmindist.so.0")
    )
    packaged = next(Path(__file__).parent.glob("libmindist*.so"), installed)
    path = os.environ.get("MINDIST_LIBRARY") or os.fspath(packaged)
    try:
        found = ctypes.CDLL(os.path.join(path, built) if os.path.isdir(path) else path)
    except OSError as error:
        raise OSError(f"{error}; install with pip, or set MINDIST_LIBRARY to the library's folder") from None
    if not hasattr(found, "mindist_at_least_each"):
        raise OSError(f"the library at {path} is older than this package, or is not libmindist")
    found.mindist_problem_free.restype = None
    return found
