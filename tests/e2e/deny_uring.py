"""deny_uring.py ERRNO|kill PROGRAM...: runs a program whose calls of io_uring_setup fail."""
import ctypes
import errno
import os
import struct
import sys

IO_URING_SETUP = 425  # on x86-64 and aarch64 alike
LOAD_WORD, JUMP_IF_EQUAL, RETURN = 0x20, 0x15, 0x06
RET_KILL_PROCESS, RET_ERRNO, RET_ALLOW = 0x80000000, 0x00050000, 0x7FFF0000
PR_SET_SECCOMP, PR_SET_NO_NEW_PRIVS, SECCOMP_MODE_FILTER = 22, 38, 2


def prctl(*arguments):
    libc = ctypes.CDLL(None, use_errno=True)
    if libc.prctl(*map(ctypes.c_ulong, arguments)) != 0:
        sys.exit(f"cannot install a seccomp filter: {os.strerror(ctypes.get_errno())}")


def deny(verdict):
    steps = [(LOAD_WORD, 0, 0, 0), (JUMP_IF_EQUAL, 0, 1, IO_URING_SETUP),
             (RETURN, 0, 0, verdict), (RETURN, 0, 0, RET_ALLOW)]
    code = ctypes.create_string_buffer(b"".join(struct.pack("HBBI", *step) for step in steps))
    program = ctypes.create_string_buffer(struct.pack("HP", len(steps), ctypes.addressof(code)))
    prctl(PR_SET_NO_NEW_PRIVS, 1, 0, 0, 0)
    prctl(PR_SET_SECCOMP, SECCOMP_MODE_FILTER, ctypes.addressof(program), 0, 0)


if __name__ == "__main__":
    deny(RET_KILL_PROCESS if sys.argv[1] == "kill" else RET_ERRNO | getattr(errno, sys.argv[1]))
    os.execv(sys.argv[2], sys.argv[2:])
