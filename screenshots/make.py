#!/usr/bin/env python3
"""Draws each screen of the real binary, running the demo in tmux, into a PNG beside this script.

Needs cargo, tmux, Pillow and the DejaVu Sans Mono font.
"""
import os
import re
import subprocess
import tempfile
import time
import unicodedata
from dataclasses import dataclass, replace
from pathlib import Path

from PIL import Image, ImageDraw, ImageFont

Colour = tuple[int, int, int]

HERE = Path(__file__).resolve().parent
COLUMNS, ROWS = 120, 36
# Each picture: the keys that lead to it from the start, and words that show once it is there.
SHOTS: dict[str, tuple[list[str], str]] = {
    "context": ([], "3 Drift ("),
    "project": (["2", "G"], "Double-entry"),
    "drift": (["3", "j", "j", "j", "j", "j"], "Fix: Write"),
    "git": (["4"], "50 euros"),
    "records": (["5"], "the bank had no API"),
    "agents": (["6"], "read on request"),
    "recent": (["7", "j"], "50 euros"),
    "editor": (["e", "C-p"], "Preview"),
}

SIZE, CELL_WIDTH, CELL_HEIGHT, MARGIN = 15, 9, 18, 12
BACKGROUND: Colour = (24, 26, 32)
FOREGROUND: Colour = (214, 217, 224)
PALETTE: list[Colour] = [
    (24, 26, 32), (236, 112, 120), (140, 200, 128), (228, 190, 110),
    (110, 165, 245), (205, 145, 230), (90, 195, 208), (214, 217, 224),
]
FONTS = {
    (False, False): "DejaVuSansMono.ttf", (True, False): "DejaVuSansMono-Bold.ttf",
    (False, True): "DejaVuSansMono-Oblique.ttf", (True, True): "DejaVuSansMono-BoldOblique.ttf",
}
ATTRIBUTES = {1: "bold", 2: "dim", 3: "italic", 4: "underline", 7: "reverse", 9: "struck"}


@dataclass(frozen=True)
class Pen:
    foreground: Colour = FOREGROUND
    background: Colour = BACKGROUND
    on: frozenset[str] = frozenset()


def restyle(pen: Pen, codes: list[int]) -> Pen:
    while codes:
        code = codes.pop(0)
        side = "foreground" if code // 10 in (3, 9) else "background"
        if code == 0:
            pen = Pen()
        elif code in ATTRIBUTES:
            pen = replace(pen, on=pen.on | {ATTRIBUTES[code]})
        elif code - 20 in ATTRIBUTES:
            pen = replace(pen, on=pen.on - {ATTRIBUTES[code - 20], "bold" if code == 22 else ""})
        elif code in (38, 48):
            values = [codes.pop(0) for _ in range(3 if codes.pop(0) == 2 else 1)]
            pen = replace(pen, **{side: tuple(values) if len(values) == 3 else PALETTE[values[0] % 8]})
        elif code in (39, 49):
            pen = replace(pen, **{side: getattr(Pen(), side)})
        elif code % 10 < 8 and code >= 30:
            pen = replace(pen, **{side: PALETTE[code % 10]})
    return pen


def font(pen: Pen, wide: bool) -> ImageFont.FreeTypeFont:
    wanted = "NotoSansCJK-Regular.ttc" if wide else FONTS["bold" in pen.on, "italic" in pen.on]
    try:
        return ImageFont.truetype(wanted, SIZE)
    except OSError:
        return ImageFont.truetype(FONTS[False, False], SIZE)


def draw_cell(canvas: ImageDraw.ImageDraw, column: int, row: int, character: str, pen: Pen) -> int:
    """Returns how many columns the character takes."""
    wide = unicodedata.east_asian_width(character) in "WF"
    ink, paper = (pen.background, pen.foreground) if "reverse" in pen.on else (pen.foreground, pen.background)
    if "dim" in pen.on:
        ink = tuple(round(a * 0.55 + b * 0.45) for a, b in zip(ink, paper))
    x, y, width = MARGIN + column * CELL_WIDTH, MARGIN + row * CELL_HEIGHT, CELL_WIDTH * (1 + wide)
    canvas.rectangle([x, y, x + width - 1, y + CELL_HEIGHT - 1], fill=paper)
    canvas.text((x, y + 14), character, font=font(pen, wide), fill=ink, anchor="ls")
    for attribute, height in (("underline", 16), ("struck", 9)):
        if attribute in pen.on:
            canvas.line([x, y + height, x + width, y + height], fill=ink)
    return 1 + wide


def render(capture: str, columns: int, rows: int) -> Image.Image:
    """`capture` is the output of `tmux capture-pane -e -N`."""
    image = Image.new("RGB", (columns * CELL_WIDTH + 2 * MARGIN, rows * CELL_HEIGHT + 2 * MARGIN), BACKGROUND)
    canvas, pen = ImageDraw.Draw(image), Pen()
    for row, line in enumerate(capture.splitlines()):
        column = 0
        for codes, character in re.findall(r"\x1b\[([0-9;]*)m|(.)", line):
            if character:
                column += draw_cell(canvas, column, row, character, pen)
            else:
                pen = restyle(pen, [int(code or 0) for code in codes.split(";")])
    return image


def shoot(binary: Path, keys: list[str], words: str) -> Image.Image:
    with tempfile.TemporaryDirectory() as home:
        def tmux(*arguments: str) -> str:
            environment = {"PATH": os.environ["PATH"], "HOME": home, "TMPDIR": home, "LANG": "C.UTF-8"}
            command = ["tmux", "-u", "-S", f"{home}/tmux", *arguments]
            return subprocess.run(command, env=environment, check=True, capture_output=True, text=True).stdout

        def wait_for(text: str) -> None:
            deadline = time.monotonic() + 20
            while text not in tmux("capture-pane", "-p"):
                if time.monotonic() > deadline:
                    raise SystemExit(f"{text!r} never showed:\n{tmux('capture-pane', '-p')}")
                time.sleep(0.05)

        tmux("new-session", "-d", "-x", str(COLUMNS), "-y", str(ROWS), str(binary), "demo")
        try:
            wait_for("3 Drift (")
            for key in keys:
                tmux("send-keys", key)
                time.sleep(0.15)
            wait_for(words)
            time.sleep(0.3)  # Syntax colours come a frame after the text.
            return render(tmux("capture-pane", "-e", "-N", "-p"), COLUMNS, ROWS)
        finally:
            tmux("kill-server")


def main() -> None:
    subprocess.run(["cargo", "build", "--release", "--locked"], cwd=HERE.parent, check=True)
    for name, (keys, words) in SHOTS.items():
        shoot(HERE.parent / "target/release/ctx-tui", keys, words).save(HERE / f"{name}.png", optimize=True)


if __name__ == "__main__":
    main()
