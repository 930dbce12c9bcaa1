"""Energy Generation, by one minimum cut for each bit of a Gray code."""
import sys

BITS = {0: (0, 0), 90: (0, 1), 180: (1, 1), 270: (1, 0)}  # a quarter turn changes one bit


def max_flow(room: list[list[int]], source: int, sink: int) -> int:
    """Send flow along shortest paths. room[u][v] is what the arc from u to v can still carry."""
    total = 0
    while True:
        parent = {source: source}
        queue = [source]
        for u in queue:  # the queue grows as the search goes on
            for v, left in enumerate(room[u]):
                if left > 0 and v not in parent:
                    parent[v] = u
                    queue.append(v)
        if sink not in parent:
            return total
        path, v = [], sink
        while v != source:
            path.append((parent[v], v))
            v = parent[v]
        amount = min(room[u][v] for u, v in path)
        for u, v in path:
            room[u][v] -= amount
            room[v][u] += amount  # the reverse arc lets a later path take this back
        total += amount


def main() -> None:
    n, r, g, p, *rest = map(int, sys.stdin.read().split())
    xs, ys, orientations = rest[0::3], rest[1::3], rest[2::3]
    pairs = [(i, j) for i in range(n) for j in range(i)
             if xs[i] != xs[j] and ys[i] != ys[j]
             and (xs[i] - xs[j]) ** 2 + (ys[i] - ys[j]) ** 2 <= r * r]

    energy = n * p + 2 * g * len(pairs)  # if no tower turned, and yet every pair agreed
    source, sink = n, n + 1
    for bit in range(2):
        room = [[0] * (n + 2) for _ in range(n + 2)]
        for i, orientation in enumerate(orientations):  # changing a bit loses P
            if BITS[orientation][bit] == 1:
                room[source][i] = p
            else:
                room[i][sink] = p
        for i, j in pairs:  # differing in a bit loses 2G, whichever tower has the 1
            room[i][j] = room[j][i] = 2 * g
        energy -= max_flow(room, source, sink)  # which equals the minimum cut
    print(energy)


main()
