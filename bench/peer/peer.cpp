// The benchmark's peer: what a good contestant would write with a max-flow
// library at hand. It reads the whole input at once, finds pairs in a cell grid,
// and gives each of the two cuts a thread. The cuts are found by the
// Boykov-Kolmogorov code of Debian's libmaxflow-dev.
//
// Towers are numbered in cell order, which helps the library's use of the cache.

// The packaged binary sums flows in 32 bits. Compiling the library from the
// source that the package ships gives 64 bits, at full optimisation.
#define MAXFLOW_INCLUDE_TEMPLATE_IMPLEMENTATION
#include <maxflow.h>

#include <algorithm>
#include <cstdio>
#include <future>
#include <string>
#include <utility>
#include <vector>

using Graph = maxflow::Graph<int, int, long long>;

struct Tower {
  long long cell;
  int x, y, gray;
};

std::string readInput() {
  std::string text;
  char block[1 << 16];
  while (size_t size = fread(block, 1, sizeof block, stdin)) text.append(block, size);
  return text;
}

// Returns the next integer, and moves past it and the space or line end after it.
int nextInteger(const char *&at) {
  bool negative = *at == '-';
  int value = 0;
  for (at += negative; *at >= '0'; at++) value = 10 * value + (*at - '0');
  at++;
  return negative ? -value : value;
}

int main() {
  std::string input = readInput();
  const char *at = input.c_str();
  const int n = nextInteger(at);
  const long long r = nextInteger(at), g = nextInteger(at), p = nextInteger(at);

  const long long offset = 1000000000, row = 1LL << 32;
  std::vector<Tower> towers(n);
  for (Tower &t : towers) {
    t.x = nextInteger(at);
    t.y = nextInteger(at);
    int degrees = nextInteger(at);
    t.gray = degrees / 90 ^ degrees / 180;
    t.cell = (t.y + offset) / r * row + (t.x + offset) / r;
  }
  std::string().swap(input);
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

  auto cut = [&](int bit) {
    Graph graph(n, pairs.size());
    graph.add_node(n);
    for (int i = 0; i < n; i++) {
      bool set = towers[i].gray >> bit & 1;
      graph.add_tweights(i, set ? p : 0, set ? 0 : p);
    }
    for (auto [i, j] : pairs) graph.add_edge(i, j, 2 * g, 2 * g);
    return graph.maxflow();
  };
  auto second = std::async(std::launch::async, cut, 1);
  long long first = cut(0);
  printf("%lld\n", n * p + 2 * g * static_cast<long long>(pairs.size()) - first - second.get());
}
