"""Finds in a rendered picture the places where some points of the scene must appear."""
import numpy as np
from matplotlib.colors import rgb_to_hsv

RED, BLUE, VIRIDIS = (-0.04, 0.04), (0.53, 0.68), (0.1, 0.85)  # hues
BLOCKS = 40  # in a picture's height; a surface may be one block off the samples that it encloses


class Picture:

    def __init__(self, pixels, camera):
        self.colours, self.camera = np.asarray(pixels)[..., :3], camera
        self.hue, self.saturation, self.value = np.moveaxis(rgb_to_hsv(self.colours), -1, 0)

    def pixels_of(self, points):
        """The rows and the columns of points in space."""
        eye, focus, up = np.array([self.camera[key]
                                   for key in ("Position", "FocalPoint", "ViewUp")])
        ahead = (focus - eye) / np.linalg.norm(focus - eye)
        right = np.cross(ahead, up) / np.linalg.norm(np.cross(ahead, up))
        offset = np.reshape(points, (-1, 3)) - eye
        half = (self.camera["ParallelScale"][0] if self.camera["ParallelProjection"][0] else
                offset @ ahead * np.tan(np.radians(self.camera["ViewAngle"][0] / 2)))
        height, width = self.hue.shape
        return (np.rint(height / 2 * (1 - offset @ np.cross(right, ahead) / half)).astype(int),
                np.rint(width / 2 + height / 2 * (offset @ right) / half).astype(int))

    def of_hue(self, hues):
        """The pixels of a range of hues, above the legends."""
        found = ((self.hue - hues[0]) % 1 <= hues[1] - hues[0]) & (self.saturation > 0.12)
        found[int(0.86 * len(found)):] = False
        return found

    def overlap(self, hues, points):
        """The share of a colour's pixels that lie at the points, and that of the points with it."""
        size = len(self.hue) // BLOCKS
        blocks = [np.array(places) // size
                  for places in (np.nonzero(self.of_hue(hues)), self.pixels_of(points))]
        shares = []
        for these, those in (blocks, blocks[::-1]):
            near = np.zeros(np.add(self.hue.shape, 2 * size) // size, bool)
            for step in np.ndindex(3, 3):
                near[those[0] + step[0] - 1, those[1] + step[1] - 1] = True
            shares.append(near[tuple(these)].mean() if these.size else 0)
        return shares
