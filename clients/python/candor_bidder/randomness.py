"""The numbers that `seat.random()` gives a JavaScript strategy: AES-256 in counter mode.

The standard library has no AES, and a strategy must run with nothing installed. This one keeps no secret.
"""

import hashlib
import itertools
import json
import struct
from collections.abc import Iterator


def _doubled(byte: int) -> int:
    return (byte << 1) ^ (0x11B if byte & 0x80 else 0)


def _substitution_box() -> list[int]:
    powers = [1]
    while len(powers) < 255:
        powers.append(powers[-1] ^ _doubled(powers[-1]))
    box = [0x63] * 256
    for exponent, power in enumerate(powers):
        inverse = powers[-exponent]
        spread = inverse ^ inverse << 1 ^ inverse << 2 ^ inverse << 3 ^ inverse << 4
        box[power] ^= (spread ^ spread >> 8) & 0xFF
    return box


_BOX = _substitution_box()
_DOUBLED = [_doubled(byte) for byte in range(256)]
_SHIFTED_ROWS = [5 * place % 16 for place in range(16)]
_NEXT_IN_COLUMN = [place // 4 * 4 + (place + 1) % 4 for place in range(16)]


def _round_keys(key: bytes) -> list[list[int]]:
    expanded = list(key)
    while len(expanded) < 240:
        word = expanded[-4:]
        if len(expanded) % 16 == 0:
            word = [_BOX[byte] for byte in word]
        if len(expanded) % 32 == 0:
            word = [word[1] ^ 1 << len(expanded) // 32 - 1, word[2], word[3], word[0]]
        expanded += [byte ^ earlier for byte, earlier in zip(word, expanded[-32:])]
    return [expanded[start:start + 16] for start in range(0, 240, 16)]


def _encrypted(block: bytes, keys: list[list[int]]) -> bytes:
    state = [byte ^ mask for byte, mask in zip(block, keys[0])]
    for key in keys[1:]:
        state = [_BOX[state[place]] for place in _SHIFTED_ROWS]
        if key is not keys[-1]:
            pairs = [byte ^ state[below] for byte, below in zip(state, _NEXT_IN_COLUMN)]
            state = [_DOUBLED[pairs[at]] ^ state[below] ^ pairs[at ^ 2] for at, below in enumerate(_NEXT_IN_COLUMN)]
        state = [byte ^ mask for byte, mask in zip(state, key)]
    return bytes(state)


def uniform_stream(seed: str) -> Iterator[float]:
    """Uniform on [0, 1), with 53 random bits each."""
    label = json.dumps([seed, "stream", "strategy"], separators=(",", ":"), ensure_ascii=False)
    keys = _round_keys(hashlib.sha256(label.encode()).digest())
    for counter in itertools.count():
        for high, low in struct.iter_unpack("<II", _encrypted(counter.to_bytes(16, "big"), keys)):
            yield ((high >> 5) * 2**26 + (low >> 6)) / 2**53
