"""What goes with cavitation: its probability over the wall distance, and the means in each site."""
import numpy as np

from flows import DNS, dns_slots
from support import Case, arrays, output, pv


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
