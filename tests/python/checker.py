"""Checks results over all pairs in NumPy, without the library."""

import itertools

import numpy as np


def worst_overlap(positions, radii, edges=None, clearance=0):
    """`edges` are those of a periodic cell, one a row."""
    between = positions[:, None] - positions[None]
    shifts = [np.zeros(positions.shape[1])]
    if edges is not None:
        edges = np.asarray(edges, float)
        between -= np.round(between @ np.linalg.pinv(edges)) @ edges
        shifts = np.array(list(itertools.product([-1, 0, 1], repeat=len(edges)))) @ edges
    distances = np.min([np.linalg.norm(between + shift, axis=2) for shift in shifts], axis=0)
    np.fill_diagonal(distances, np.inf)
    return max(0, np.max(1 - distances / (radii[:, None] + radii[None] + clearance)))


def spheres_within(bodies):
    """Centres, radii and owners: the discs of clumps, or 41 along each capsule. For 2D."""
    if bodies.clumps is None:
        offsets = np.outer(bodies.lengths, np.linspace(-0.5, 0.5, 41))
        radii = np.outer(bodies.radii, np.ones(41))
    else:
        (clump,) = bodies.clump_definitions
        scales = bodies.radii / clump.radii.max()
        offsets, radii = np.outer(scales, clump.centres @ [1, 1j]), np.outer(scales, clump.radii)
    places = (bodies.positions @ [1, 1j] + offsets.T * np.exp(1j * bodies.orientations)).T.ravel()
    owners = np.repeat(range(bodies.count), radii.shape[1])
    return np.stack([places.real, places.imag], axis=1), radii.ravel(), owners


def worst_overlap_of_bodies(bodies):
    centres, radii, owners = spheres_within(bodies)
    ratios = np.linalg.norm(centres[:, None] - centres, axis=2) / (radii[:, None] + radii)
    return 1 - ratios[owners[:, None] != owners].min()


def assert_apart(spheres, edges=None, clearance=0):
    assert worst_overlap(spheres.positions, spheres.radii, edges, clearance) <= 1e-9


def assert_within(spheres, lower, upper):
    reach = (1 - 1e-9) * spheres.radii[:, None]
    assert np.all(spheres.positions - reach >= lower) and np.all(spheres.positions + reach <= upper)


def assert_balanced(spheres, forces):
    """The contacts carry the other forces, to the default tolerance."""
    total, contacts = np.array(forces, float), spheres.contacts
    pushes = contacts.force[:, None] * contacts.normal
    np.add.at(total, contacts.first, pushes)
    paired = contacts.kind != "wall"
    np.add.at(total, contacts.second[paired], -pushes[paired])
    assert np.linalg.norm(total) <= 1e-3 * np.linalg.norm(forces)


def cloud(count, dimension=2, side=8, seed=1):
    return np.random.default_rng(seed).uniform(0, side, (count, dimension))
