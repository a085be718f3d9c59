#!/usr/bin/python3
"""Draws the pictures in docs/images with `plowlab render`.

Usage: scripts/make_gallery.py [NAME]...   (needs build/plowlab and Pillow; the default is all)
"""
import subprocess
import sys
import tempfile
from pathlib import Path

from PIL import Image

PROJECT = Path(__file__).resolve().parent.parent
COMMON = "gap_m=35 speed_delta_mph=0 flash_phase=0.1"
RAIN = "rain_mm_h=20 snow_depth_cm=4 road_surface=bare"
PICTURES = {
    "screenshot": "start_m=2960 gap_m=24 time_of_day=16.87 exposure=0.4 snow_mm_h=2 plume=0.25 "
                  "wind_mps=5 wind_from_deg=60 roadside_detail=0.8",
    "noon-clear": "start_m=2960 time_of_day=12 cloud_cover=0.25",
    "noon-snow": "start_m=2960 snow_mm_h=2.5 plume=0.3 wind_mps=4 wind_from_deg=70",
    "noon-rain": f"start_m=2960 {RAIN}",
    "dusk-clear": "start_m=4960 time_of_day=dusk cloud_cover=0.25",
    "dusk-snow": "start_m=4960 time_of_day=dusk snow_mm_h=4 plume=0.4 wind_mps=8 wind_from_deg=70",
    "dusk-rain": f"start_m=4960 time_of_day=dusk {RAIN}",
    "night-clear": "start_m=1160 time_of_day=night cloud_cover=0",
    "night-snow": "start_m=1160 time_of_day=night snow_mm_h=2 plume=0.3",
    "night-rain": f"start_m=1160 time_of_day=night street_lamps=true {RAIN}",
    "fog": "start_m=2960 visibility_m=120",
    "dusting": "start_m=1160 time_of_day=16 cloud_cover=0.3 snow_depth_cm=2 terrain_relief_m=200",
    "straight": "road=straight",
}


def draw(name: str) -> None:
    settings = dict(word.split("=") for word in f"{COMMON} foreperiod_s=2 {PICTURES[name]}".split())
    options = [word for pair in settings.items() for word in ("--set", "=".join(pair))]
    with tempfile.TemporaryDirectory() as folder:
        subprocess.run([str(PROJECT / "build/plowlab"), "render", *options, "--out", folder],
                       check=True)
        with Image.open(Path(folder) / "frame-00000.png") as frame:
            picture = frame if name == "screenshot" else frame.reduce(2)
            picture.save(PROJECT / f"docs/images/{name}.jpg", quality=86, optimize=True,
                         subsampling=0)


def main() -> None:
    names = sys.argv[1:] or list(PICTURES)
    if not set(names) <= set(PICTURES):
        sys.exit(f"{__doc__}Names: {' '.join(PICTURES)}")
    (PROJECT / "docs/images").mkdir(exist_ok=True)
    for name in names:
        draw(name)


if __name__ == "__main__":
    main()
