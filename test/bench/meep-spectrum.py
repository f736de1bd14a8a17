# meep-spectrum.py FROM TO COUNT DECAY: T of seven rows of rods by Meep, and the time that it took, as JSON.
# Each run ends when the squared field behind the slab has fallen to DECAY of its peak.
import json
import sys
import time

import meep as mp

mp.verbosity(0)
low, high, count, decay = map(float, sys.argv[1:])
middle, width = (low + high) / 2, high - low
periods, gap, absorber = 7, 1.5, 2
end = periods / 2 + gap


def flux_through(geometry):
    across = mp.Vector3(1)
    pulse = mp.GaussianSource(middle, fwidth=1.3 * width)
    simulation = mp.Simulation(
        cell_size=mp.Vector3(1, 2 * (end + absorber)),
        resolution=32,
        geometry=geometry,
        sources=[mp.Source(pulse, mp.Ez, mp.Vector3(0, 0.3 - end), size=across)],
        k_point=mp.Vector3(),
        symmetries=[mp.Mirror(mp.X)],
        boundary_layers=[mp.PML(absorber, mp.Y)],
    )
    behind = mp.Vector3(0, end - 0.3)
    flux = simulation.add_flux(middle, width, int(count), mp.FluxRegion(behind, size=across))
    simulation.run(until_after_sources=mp.stop_when_fields_decayed(50, mp.Ez, behind, decay))
    return mp.get_fluxes(flux)


start = time.perf_counter()
rod = mp.Medium(epsilon=8.9)
empty = flux_through([])
full = flux_through([mp.Cylinder(0.3, center=mp.Vector3(0, row - 3), material=rod) for row in range(periods)])
print(json.dumps({"seconds": time.perf_counter() - start, "T": [a / b for a, b in zip(full, empty)]}))
