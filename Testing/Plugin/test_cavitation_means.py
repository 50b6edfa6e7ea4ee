"""What goes with cavitation: its probability over the wall distance, and the means in each site."""
import numpy as np

from flows import DNS, dns_slots
from support import Case, arrays, output, pv

import simulate_couette as dns


class Probability(Case):

    def test_it_is_the_share_of_each_plane(self):
        reader = pv.CouetteReader(FileName=DNS)
        share = (2 * dns_slots()[6] < -0.01568).mean(axis=(1, 2))
        threshold = pv.CavitationThreshold(reader)
        for half, expected in (("Lower", share), ("Folded", (share + share[::-1]) / 2)):
            found = arrays(output(pv.WallProfiles(threshold, Half=half)))
            np.testing.assert_allclose(found["CavitationProbability"], expected[:22], atol=1e-13)
        self.assertGreater(share.max(), 0.01)
        self.assertNotIn("CavitationProbability", arrays(output(pv.WallProfiles(reader))))


class SiteMeans(Case):

    def test_each_scalar_has_its_mean_by_volume(self):
        reader = pv.CouetteReader(FileName=DNS)
        stage = pv.CavitationSites(pv.CavitationThreshold(pv.StrainInvariants(reader)))
        fields, table = arrays(output(stage)), arrays(output(stage, 1))
        inside = fields["SiteId"] >= 0
        ids, weights = fields["SiteId"][inside], (inside * dns.DZ)[inside]
        for name in ("Cp", "StrainII", "StrainIII"):
            np.testing.assert_allclose(
                table[name + "Mean"],
                np.bincount(ids, weights * fields[name][inside]) / np.bincount(ids, weights),
                rtol=1e-6)
        self.assertFalse({"SiteIdMean", "CavitatingMean"} & set(table))

    def test_a_missing_value_is_left_out_of_its_own_array_alone(self):
        axes = [np.array([0.0, 1, 3, 4, 5]), np.arange(2.0), np.arange(2.0)]
        row = {"f": [-1.0, -4, 1, -1], "Dye": [np.nan, 2, 9, np.nan], "Count": [3, 6, 9, 1]}
        source = self.grid(axes, True, **{name: np.array([[at]]) for name, at in row.items()})
        table = arrays(output(pv.CavitationSites(source, Array=["CELLS", "f"]), 1))
        np.testing.assert_allclose([table[name + "Mean"] for name in row],
                                   [[-3, -1], [2, np.nan], [5, 1]])
