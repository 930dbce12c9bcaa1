// The benchmark's peer: what a good contestant would write with a max-flow
// library at hand. It reads the contest format with scanf, finds pairs in a
// cell grid, and runs the two cuts one after the other, on one thread, with
// the Boykov-Kolmogorov code of Debian's libmaxflow-dev.
//
// Towers are numbered in cell order, which helps the library's use of the
// cache, and one graph is reused for both cuts.

// The packaged binary sums flows in 32 bits. Compiling the library from the
// source that the package ships gives 64 bits, at full optimisation.
#define MAXFLOW_INCLUDE_TEMPLATE_IMPLEMENTATION
#include <maxflow.h>

#include <algorithm>
#include <cstdio>
#include <utility>
#include <vector>

using Graph = maxflow::Graph<int, int, long long>;

struct Tower {
  long long cell;
  int x, y, gray;
};

int main() {
  int n;
  long long r, g, p;
  if (scanf("%d %lld %lld %lld", &n, &r, &g, &p) != 4) return 1;

  const long long offset = 1000000000, row = 1LL << 32;
  std::vector<Tower> towers(n);
  for (Tower &t : towers) {
    int degrees;
    if (scanf("%d %d %d", &t.x, &t.y, &degrees) != 3) return 1;
    t.gray = degrees / 90 ^ degrees / 180;
    t.cell = (t.y + offset) / r * row + (t.x + offset) / r;
  }
  std::sort(towers.begin(), towers.end(),
            [](const Tower &a, const Tower &b) { return a.cell < b.cell; });

  std::vector<std::pair<int, int>> pairs;
  auto link = [&](int i, int from, long long last_cell) {
    for (int j = from; j < n && towers[j].cell <= last_cell; j++) {
      long long dx = towers[i].x - towers[j].x, dy = towers[i].y - towers[j].y;
      if (dx != 0 && dy != 0 && dx * dx + dy * dy <= r * r) pairs.emplace_back(i, j);
    }
  };
  for (int i = 0, above = 0; i < n; i++) {
    long long cell = towers[i].cell;
    while (above < n && towers[above].cell < cell + row - 1) above++;
    link(i, i + 1, cell + 1);
    link(i, above, cell + row + 1);
  }

  long long energy = n * p + 2 * g * static_cast<long long>(pairs.size());
  Graph graph(n, pairs.size());
  for (int bit = 0; bit < 2; bit++) {
    graph.reset();
    graph.add_node(n);
    for (int i = 0; i < n; i++) {
      bool set = towers[i].gray >> bit & 1;
      graph.add_tweights(i, set ? p : 0, set ? 0 : p);
    }
    for (auto [i, j] : pairs) graph.add_edge(i, j, 2 * g, 2 * g);
    energy -= graph.maxflow();
  }
  printf("%lld\n", energy);
}
