"""Random chains of WallFlow's filters and ParaView's give what NumPy gives, or name the cause.

Every chain has an expected value for each of four numbers. A number may be absent only with a
refusal that a step of the chain explains, and may differ only with a warning about that number.
"""
import collections
import itertools
import os
import random
import re
import sys

import numpy as np

from flows import stretched
from support import Case, arrays, centres, mesh, output, pv, values, vectors, write_grid

CHAINS = int(os.environ.get("WALLFLOW_CHAINS", 200))
X, Y, Z = np.linspace(0, 2 * np.pi, 9), stretched(15), np.linspace(0, np.pi, 7)
VISCOSITY, TIME, THRESHOLD = 0.01, 0.5, -0.01568
Units = collections.namedtuple("Units", "length speed density ambient")
UNITS = [Units(1, 1, 1, 0), Units(0.01, 5, 998, 101325), Units(3, 0.2, 1.2, 0)]
NAMES = [("Velocity", "Pressure"), ("U", "p"), ("uvw", "Pressure_P"), ("Velocity", "Cp"),
         ("wind", "druck")]
PROFILES = {"ReTau", "uuPlus", "PressureRmsPlus"}  # all are in units of the friction velocity
OF_PRESSURE = {"PressureRmsPlus", "CavitatingFraction"}
NUMBERS = PROFILES | OF_PRESSURE
# A warning of these stages is about their own numbers. An error also empties all that follows.
SPEAKS_OF = {"vtkWallProfiles": PROFILES, "vtkCavitationThreshold": {"CavitatingFraction"}}
VELOCITY, PRESSURE = (rf"\b(?:{stems}|Result)\w*"
                      for stems in ("Velocity|U|wind", "Pressure|p|Cp|druck"))
# Words of a message, and the numbers that it is about.
UNDESCRIBED = {"no known wall": PROFILES, "viscosity is unknown": NUMBERS}
NO_VELOCITY = {"Velocity: no array of the input|must also keep|is a fluctuation": NUMBERS}
NO_PRESSURE = {"Pressure: no array of the input|must also keep": NUMBERS}


def formula(time):
    """The flow in its own units. `uu` and `pp` are the variances that averages have taken out."""
    x, y, z = mesh(*map(centres, (X, Y, Z)))
    bump = y * (2 - y)
    u = bump * (1 + 0.2 * time + 0.2 * np.sin(x + time) * np.cos(2 * z) +
                0.1 * np.cos(2 * z + time))
    p = 0.011 * np.cos(x + time) * (1 + y) + 0.007 * np.sin(2 * z) - 0.004 * y
    return {"u": u, "v": 0.1 * bump**2 * np.sin(x + 0.5), "p": p, "uu": 0 * u, "pp": 0 * u}


class Chain:
    """A pipeline, and beside it in NumPy what it means."""

    def __init__(self, folder, seed):
        self.random, self.folder, self.seed = random.Random(seed), folder, seed
        self.units, self.names = self.random.choice(UNITS), self.random.choice(NAMES)
        self.flow = lambda time, tripled: formula(int(time))
        self.rows, self.timed = len(Y) - 1, True
        self.steps = [str(self.units), str(self.names)]
        self.refusals, self.doubts = {}, {}  # messages that may leave out or change a number
        self.optional = set()  # columns that are left out in silence, since their input is gone
        self.calculations = []  # which field a step may have tripled, and the warning that says so
        self.stage = self.describe(
            pv.XMLRectilinearGridReader(FileName=[self.write(n) for n in (0, 1)]))

    def write(self, time):
        path = self.folder / f"{UNITS.index(self.units)}-{NAMES.index(self.names)}-{time}.vtr"
        flow, (length, speed, density, ambient), (velocity,
                                                  pressure) = formula(time), self.units, self.names
        u = speed * vectors(flow["u"], flow["v"], 0)
        fields = {n: u[..., c].copy()
                  for c, n in enumerate("uvw")} if velocity == "uvw" else {velocity: u}
        fields[pressure] = 2 * flow[
            "p"] if pressure == "Cp" else ambient + density * speed**2 * flow["p"]
        return str(path) if path.exists() else write_grid(
            path, [length * axis for axis in (X, Y, Z)], True, time, **fields)

    def describe(self, source, ending=""):
        length, speed, density, _ = self.units
        roles = {"Velocity": ["CELLS", "wind" +
                              ending], "Pressure": ["CELLS", "druck" +
                                                    ending]} if "wind" in self.names else {}
        return pv.FlowSetup(source, Viscosity=VISCOSITY * length * speed, Density=density,
                            ReferenceVelocity=speed, PeriodicAxes="XZ", WallNormal="Y",
                            Walls="Both", PressureLevel="Physical", **roles)

    def threshold(self):
        _, speed, density, ambient = self.units
        return pv.CavitationThreshold(self.stage, ReferencePressure=ambient,
                                      DynamicPressure=density * speed**2 / 2)

    def arrays(self):
        data = output(self.stage, getattr(self.stage, "Port", 0), TIME)
        return {
            kind: [holder.GetArrayName(n) for n in range(holder.GetNumberOfArrays())]
            for kind, holder in (("Point", data.GetPointData()), ("Cell", data.GetCellData()))
        }

    def invariants(self):
        return pv.StrainInvariants(self.stage, Outputs=["Q", "Vorticity"])

    def scale(self):
        return pv.WallUnits(self.stage, RescaleCoordinates=self.random.random() < 0.7,
                            Scaling=self.random.choice(["Automatic", "Automatic", "Nearest Wall"]))

    def recentre(self):
        return pv.FlowSetup(self.stage, Centering=self.random.choice(["Keep", "Points", "Cells"]))

    def fluctuations(self):
        return pv.OutputPort(pv.HomogeneousAverage(self.stage, Axes="XZ"), 1)

    def average(self):
        name, axes = self.random.choice([("X", 2), ("Z", 0), ("XZ", (0, 2))])
        if "fluctuations" in self.steps:
            return self.stage  # it would take the active fluctuation, as the manual says

        def averaged(time, tripled, before=self.flow):
            flow = before(time, tripled)
            means = {key: field.mean(axes, keepdims=True) for key, field in flow.items()}
            return {
                **means,
                **{2 * key: means[2 * key] + flow[key].var(axes, keepdims=True)
                   for key in "up"}
            }

        self.flow = averaged
        return pv.HomogeneousAverage(self.stage, Axes=name)

    def subset(self):
        data = output(self.stage, getattr(self.stage, "Port", 0), TIME)
        on_cells = data.GetCellData().GetNumberOfArrays() > data.GetPointData().GetNumberOfArrays()
        self.rows = min(self.rows, self.random.choice([7, 9]))
        return pv.ExtractSubset(self.stage, VOI=[0, 99, 0, self.rows - (not on_cells), 0, 99])

    def may_triple(self, key, warning):
        """A filter may take a Calculator's result for a field. Its numbers are then known too."""
        calculation = len(self.steps), key, warning
        self.calculations.append(calculation)
        _, speed, density, ambient = self.units
        level = ambient / (density * speed**2) if key == "p" and "Cp" not in self.names else 0

        def calculated(time, tripled, before=self.flow):
            flow = before(time, tripled)
            return {**flow, key: 3 * flow[key] + 2 * level} if calculation in tripled else flow

        self.flow = calculated

    def calculate(self):
        kind = "Cell" if len(self.arrays()["Cell"]) > len(self.arrays()["Point"]) else "Point"
        old = self.random.choice([
            name for name in self.arrays()[kind]
            if re.fullmatch("[A-Za-z]+", name) and "Stress" not in name
        ] or ["1"])
        new = self.random.choice([old, "Result"]) if old != "1" else "Result"
        for key, role, names in (("u", "Velocity", VELOCITY), ("p", "Pressure", PRESSURE),
                                 ("pp", "Variance", r"\w+Variance")):
            if re.fullmatch(names, old):
                warning = f"'{new}\\w*' was made by a filter.* set {role} to it"
                self.may_triple(key, "" if new == old else warning)
        if new == old:
            self.lose(old)
        elif old == "Vorticity":
            self.doubts["'Result' is taken as the velocity"] = PROFILES
        self.doubts["is taken as a pressure coefficient for a velocity of 1"] = {"PressureRmsPlus"}
        return pv.Calculator(self.stage, AttributeType=f"{kind} Data", Function=f"3*{old}",
                             ResultArrayName=new)

    def lose(self, name):
        """An array is dropped, or replaced by one that does not say what it holds."""
        self.refusals.update(NO_VELOCITY if re.match(VELOCITY, name) else {})
        self.optional |= {"uuPlus"} if "Stress" in name else set()
        if re.match(PRESSURE, name):
            self.refusals.update(NO_PRESSURE)
            self.doubts["fluctuation, which lacks the pressure's mean"] = {"CavitatingFraction"}
            self.optional.add("PressureRmsPlus")

    def drop_description(self):
        self.refusals.update(UNDESCRIBED)
        if "wind" in self.names:  # only the description told what these arrays are
            self.refusals.update({**NO_VELOCITY, **NO_PRESSURE})
        if "recentre" in self.steps:  # points do not show the cells whose volumes they stand for
            self.doubts["description was dropped.*cell faces"] = {"CavitatingFraction"}
        if "scale" in self.steps:
            self.doubts[f"'{VELOCITY}'.* its unit is unknown"] = PROFILES
            self.doubts[f"'{PRESSURE}'.* its unit is unknown"] = OF_PRESSURE

    def pass_arrays(self):
        kept = {
            f"{kind}DataArrays": [name for name in names if self.random.random() < 0.7]
            for kind, names in self.arrays().items()
        }
        for name in set(sum(self.arrays().values(), [])) - set(sum(kept.values(), [])):
            self.lose(name)
        if self.random.random() < 0.8:
            kept["FieldDataArrays"] = list(
                values(output(self.stage, getattr(self.stage, "Port", 0), TIME)))
        else:
            self.drop_description()
        return pv.PassArrays(self.stage, **kept)

    def to_points(self):
        self.drop_description()
        self.doubts[f"'{VELOCITY}' was interpolated"] = PROFILES
        self.doubts[f"'{PRESSURE}' was interpolated"] = OF_PRESSURE
        return pv.CellDatatoPointData(self.stage)

    def temporal_statistics(self):
        if not self.timed:
            return self.stage
        self.blend(lambda time: 0.5)
        self.timed = False
        self.refusals["is taken as a mean over time"] = {"uuPlus", "PressureRmsPlus"}
        if "scale" in self.steps:  # it renames the array that a scaled one refers to
            self.refusals["must also keep"] = NUMBERS
        if "subset" in self.steps:  # describe() puts an upper wall on the cut
            self.doubts["upper wall.* the wall shear is not reliable"] = PROFILES
        stage = pv.TemporalStatistics(self.stage)
        if self.random.random() < 0.6:
            return self.describe(stage, "_average")
        self.drop_description()
        return stage

    def interpolate(self):
        if not self.timed:
            return self.stage
        self.blend(lambda time: time)
        self.drop_description()
        return pv.TemporalInterpolator(self.stage)

    def blend(self, share):
        """Mixes the two snapshots, with a share of the second that may depend on the time."""

        def blended(time, tripled, before=self.flow):
            first, second = before(0, tripled), before(1, tripled)
            return {key: first[key] + share(time) * (second[key] - first[key]) for key in first}

        self.flow = blended

    def save(self):
        # A .pvtr keeps records by name alone, so it hides that a Calculator replaced an array.
        ending = "vtr" if "calculate" in self.steps else self.random.choice(["vtr", "pvtr"])
        path = str(self.folder / f"{self.seed}-{len(self.steps)}.{ending}")
        if not output(self.stage, getattr(self.stage, "Port", 0), TIME).GetNumberOfPoints():
            return self.stage
        writer = pv.CreateWriter(path, self.stage, DataMode="Binary")
        writer.UpdatePipeline(TIME)
        self.flow = lambda time, tripled, before=self.flow: before(TIME, tripled)
        self.timed = False
        return pv.OpenDataFile(path)

    def extend(self):
        step = self.random.choice(
            2 * [self.invariants, self.scale, self.scale, self.average, self.save] + [
                self.threshold, self.recentre, self.fluctuations, self.subset, self.calculate,
                self.pass_arrays, self.to_points, self.temporal_statistics, self.interpolate
            ])
        self.stage = step()
        self.steps.append(step.__name__)

    def expected(self, tripled):
        flow, rows = self.flow(TIME, tripled), slice(min(self.rows, len(Y) // 2))
        slope = np.polyfit(np.r_[0, centres(Y)[:3]], np.r_[0, flow["u"].mean((0, 2))[:3]], 3)[2]
        variance = {key: (flow[key].var((0, 2)) + flow[2 * key].mean((0, 2)))[rows] for key in "up"}
        cavitating = (2 * flow["p"] < THRESHOLD).mean((0, 2))
        return {
            "ReTau": np.sqrt(slope / VISCOSITY), "uuPlus":
            variance["u"].max() / (VISCOSITY * slope), "PressureRmsPlus":
            np.sqrt(variance["p"].max()) / (VISCOSITY * slope), "CavitatingFraction":
            np.average(cavitating[:self.rows], weights=np.diff(Y)[:self.rows])
        }

    def found(self):
        table, marked = output(pv.WallProfiles(self.stage, Half="Lower"),
                               time=TIME), output(self.threshold(), time=TIME)
        found = {name: column.max() for name, column in arrays(table).items()}
        return {
            **found, **({"ReTau": values(table)["ReTau"]} if found else {}),
            **({
                "CavitatingFraction": values(marked)["CavitatingFraction"]
            } if marked.GetNumberOfPoints() else {})
        }

    def wrong(self, found, said):
        """The numbers that differ from NumPy's, for the arrays that the filters say they took."""
        named = {key for _, key, warning in self.calculations if re.search(warning, said)}
        admitted = [each for each in self.calculations if each[1] in named]
        readings = [self.expected(tripled) for count in range(len(admitted) + 1)
                    for tripled in itertools.combinations(admitted, count)]
        return min(({name: (found[name], value) for name, value in expected.items()
                     if name in found and not np.isclose(found[name], value, 1e-6, 1e-9)}
                    for expected in readings), key=len)


def explained(causes, said):
    """The numbers that the messages are about, of those messages that a chain gives cause for."""
    messages = re.findall(r"^(ERROR|Warning).*\n(vtk\w+) \(\w+\): (.*)", said, re.M)
    return {name for kind, stage, message in messages
            for words, names in causes.items() if re.search(words, message)
            for name in names if kind == "ERROR" or name in SPEAKS_OF.get(stage, NUMBERS)}


class Chains(Case):

    def test_each_number_is_right_or_has_its_cause_named(self):
        endings = collections.Counter()
        for seed in range(CHAINS):
            with self.messages() as text:
                chain = Chain(self.folder, seed)
                for _ in range(chain.random.randint(1, 5)):
                    chain.extend()
                found = chain.found()
            for source in reversed(list(pv.GetSources().values())):
                pv.Delete(source)
            said = text()
            wrong, absent = chain.wrong(found, said), NUMBERS - set(found)
            with self.subTest(seed=seed, steps=chain.steps):
                self.assertEqual(set(wrong) - explained(chain.doubts, said), set(), (wrong, said))
                self.assertLessEqual(absent, chain.optional | explained(chain.refusals, said), said)
                if not (chain.refusals or chain.doubts or "calculate" in chain.steps):
                    self.assertEqual(said, "")
            endings["a number differs, with a warning about it" if wrong else
                    "all are refused" if absent == NUMBERS else
                    "some are refused, and the others right" if absent else
                    "right, with a warning" if said else "right"] += 1
        print(dict(endings), file=sys.__stderr__)
        self.assertGreater(endings["right"], 0.4 * CHAINS)
