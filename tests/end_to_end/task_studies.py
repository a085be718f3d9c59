"""A small study of each task, as keys for ReportTest.simulate."""

from report_page import WEATHER

DETECT = dict(task="detect", repetitions=4, catch_share=0.2, reference={"gap_m": 40},
              trial={"vehicle": "car", "timeout_s": 3},
              factors={"gap_m": [25, 40], "accel_mps2": [-0.5, -1]})
CONTACT = dict(task="contact", repetitions=3,
               trial={"plow_speed_mph": 25, "own_speed_mph": 50, "timeout_s": 10},
               factors={"gap_m": [15, 25, 35], "weather": WEATHER})
ESTIMATE = dict(task={"kind": "estimate", "of": "gap_m", "range": [1, 300], "question": "How far?"},
                repetitions=3, trial={"visible_s": 1},
                factors={"gap_m": [15, 25, 40], "weather": WEATHER})
COMPARE = dict(task={"kind": "compare", "of": "own_speed_kmh", "question": "Which was faster?",
                     "standard": {"own_speed_kmh": 60, "veil": 0}},
               repetitions=16, trial={"vehicle": "none", "visible_s": 0.7},
               factors={"own_speed_kmh": [40, 48, 56, 64, 74, 90], "veil": [0, 0.6]})
ADJUST = dict(task={"kind": "adjust", "parameter": "luminance_offset", "range": [-0.3, 0.3],
                    "flicker_hz": 15},
              repetitions=6, trial={"veil": 1, "lights": "off", "contrast": 0, "exposure": 0.25,
                                    "gap_m": 70, "timeout_s": 60},
              factors={"paint": ["orange", "blue"]})
DRIVE = dict(task="drive", repetitions=4, catch_share=0.2, reference={"gap_m": 28},
             trial={"accel_mps2": -3.5, "friction": 0.35, "foreperiod_s": 2, "timeout_s": 10},
             factors={"gap_m": [24, 28]})
