"""A driver that draws wrongly is caught, and every shader is valid GLSL.

Mesa can write out each shader as it is compiled, and compile an altered copy in its place.
"""

import re
import subprocess
import unittest
from pathlib import Path

from harness import PlowlabTest, read_csv

SHADERS = Path(__file__).resolve().parents[2] / "shaders"
STAGES = {"VS": "vert", "FS": "frag"}


class PictureTest(PlowlabTest):
    def setUp(self):
        super().setUp()
        self.write_protocol(trial={"road": "straight", "foreperiod_s": 0.1, "timeout_s": 0.2},
                            factors={"speed_delta_mph": [-10, 10]})

    def examine(self, backend):
        out = self.plowlab("doctor", "study.json", "--window", "32x18", "--backend", backend,
                           expect=1).stdout
        return re.search(r"^(\w+) +picture +(.*(?:\n +.*)*)", out, re.MULTILINE).groups()

    def run_scripted(self, backend, expect=0):
        return self.plowlab("run", "study.json", "--subject", "s1", "--scripted", "--window",
                            "32x18", "--backend", backend, expect=expect)

    def dump_shaders(self):
        dump = self.folder / "dump"
        dump.mkdir()
        self.env["MESA_SHADER_DUMP_PATH"] = str(dump)
        return dump

    def test_a_sound_driver_passes_and_is_given_only_valid_shaders(self):
        dump = self.dump_shaders()
        self.assertEqual(self.examine("gl")[0], "ok")
        self.plowlab("bench", "--overlay", "--backend", "gl", "--size", "32x18", "--flakes", 100,
                     "--frames", 1)
        files, names = [], set()
        for path in dump.iterdir():
            names.update(re.findall(r"^// (\S+\.(?:vert|frag))$", path.read_text(), re.MULTILINE))
            files.append(path.rename(path.with_suffix("." + STAGES[path.name[:2]])))
        self.assertEqual(names, {str(path.relative_to(SHADERS)) for stage in STAGES.values()
                                 for path in SHADERS.rglob("*." + stage)})
        checked = subprocess.run(["glslangValidator", *files], capture_output=True, text=True)
        self.assertEqual(checked.returncode, 0, checked.stdout)

    def test_softpipe_loses_the_flakes_so_run_refuses_it_and_names_the_way_out(self):
        self.env["GALLIUM_DRIVER"] = "softpipe"
        message = self.run_scripted("gl", expect=1).stderr
        self.assertRegex(message, "draws wrongly here: snow is off.*--backend cpu")
        self.run_scripted("cpu")
        self.plowlab("export", "--out", "out", "--include", "simulated")
        [session] = read_csv(self.folder / "out/sessions.csv")
        self.assertRegex(session["picture_check"], r"^contrast 0\.00\d+, visibility .* a lamp")

    def test_cpu_loads_no_opengl_and_is_chosen_where_there_is_no_driver(self):
        self.open_screen(64, 36)
        self.env["LD_DEBUG"] = "files"
        shot = ("render", "--size", "32x18", "--out")
        examine = ("doctor", "study.json", "--backend")
        for words, loads in (((*shot, "a", "--backend", "gl"), True),
                             ((*shot, "b", "--backend", "cpu"), False), ((*examine, "cpu"), False)):
            libraries = self.plowlab(*words, expect=None).stderr
            self.assertEqual(bool(re.search(r"file=libE?GL", libraries)), loads, words)
        del self.env["LD_DEBUG"]
        self.env.update(SDL_VIDEO_GL_DRIVER="absent.so", SDL_VIDEO_EGL_DRIVER="absent.so")
        self.plowlab(*shot, "c")
        self.assertIn("--backend cpu", self.plowlab(*shot, "d", "--backend", "gl", expect=1).stderr)

    def test_each_measure_catches_a_driver_that_spoils_it(self):
        dump = self.dump_shaders()
        self.plowlab("render", "--backend", "gl", "--size", "32x18", "--out", "frames")
        del self.env["MESA_SHADER_DUMP_PATH"]
        self.env["MESA_SHADER_READ_PATH"] = str(dump)
        spoilers = {"vehicle_shade.frag": "color.rgb *= 0.9;",
                    "vehicle_mesh.vert": "gl_Position.x *= 1.01;",
                    "lamp_face.frag": "color.rgb *= 0.8;"}
        for path in dump.iterdir():
            text = path.read_text()
            for name, spoiler in spoilers.items():
                if f"\n// {name}\n" in text:
                    path.write_text(text.replace("void main(", "void sound(")
                                    + f"void main() {{ sound(); {spoiler} }}\n")
        verdict, text = self.examine("gl")
        self.assertEqual(verdict, "problem")
        for measure in ("contrast", "visibility", "an edge", "a lamp"):
            self.assertIn(f"{measure} is off by", text)
        self.assertIn("--backend cpu", text)


if __name__ == "__main__":
    unittest.main()
