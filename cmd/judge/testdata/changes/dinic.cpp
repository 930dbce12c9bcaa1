// A right solution: Dinic's algorithm on an array of arcs. See changes_test.go for the //: lines.
#include <algorithm>
#include <cstdio>
#include <cstring>

const int TOWERS = 50;
//: size: 50 → 40; 50 → 20
const int NODES = 52;
//: size: 52 → 50; 52 → 32
const int ARCS = 2600;
//: size: 2600 → 1300; 2600 → 2000; 2600 → 260
const int INF = 1000000000;
//: size: 1000000000 → 1000; 1000000000 → 10000
const int GRAY[4] = {0, 1, 3, 2};
//: prices: 3, → 2,; 2} → 3}; 1, → 0,; {0 → {1

int n, range, g, p, x[TOWERS], y[TOWERS], code[TOWERS];
int source, sink, arcs, first[NODES], current[NODES], level[NODES], following[ARCS], head[ARCS], room[ARCS];

void addArc(int from, int to, int capacity) {
  head[arcs] = to, room[arcs] = capacity, following[arcs] = first[from], first[from] = arcs++;
}

void addEdge(int a, int b, int there, int back) {
  addArc(a, b, there);
  //: prices: there → back
  addArc(b, a, back);
  //: prices: back → 0
}

bool findLevels() {
  int queue[NODES], end = 0;
  //: size: NODES → 25
  memset(level, -1, sizeof level);
  level[source] = 0, queue[end++] = source;
  for (int at = 0; at < end; at++)
    //: search: end → 2; end → 3
    for (int arc = first[queue[at]]; arc >= 0; arc = following[arc])
      //: search: >= → >
      if (room[arc] > 0 && level[head[arc]] < 0) {
        //: search: > 0 → >= 0; > 0 → > 1; < 0 → <= 0
        level[head[arc]] = level[queue[at]] + 1;
        //: search: + 1 → + 2
        queue[end++] = head[arc];
      }
  return level[sink] >= 0;
  //: search: >= → ==
}

int send(int from, int most) {
  if (from == sink) return most;
  for (int &arc = current[from]; arc >= 0; arc = following[arc]) {
    //: search: >= → >
    if (room[arc] == 0 || level[head[arc]] != level[from] + 1) continue;
    //: search: || → &&; continue → break; + 1 → - 1
    int sent = send(head[arc], std::min(most, room[arc]));
    //: search: min → max
    if (sent > 0) {
      //: search: > 0 → > 1
      room[arc] -= sent;
      //: search: -= → =
      room[arc ^ 1] += sent;
      //: search: += → -=; += → =; ^ → |; ^ → +; sent → 0
      return sent;
      //: search: sent → most
    }
  }
  return 0;
}

int maxFlow() {
  int total = 0;
  while (findLevels()) {
    memcpy(current, first, sizeof first);
    while (int sent = send(source, INF - total)) total += sent;
    //: search: += → =
    if (total == INF) break;
  }
  return total;
}

bool paired(int i, int j) {
  int dx = x[i] - x[j], dy = y[i] - y[j];
  //: pairs: - x → + x; - y → + y; y[j] → x[j]; x[i] → y[i]
  //: size: int → char
  if (dx == 0 || dy == 0) return false;
  //: pairs: || → &&; dx == → dx <=; dy == → dy >=; dy → dx; false → true
  int square = dx * dx + dy * dy;
  //: pairs: + → -; dy * → dx *; dx * → dx +
  //: size: int → short
  return square <= range * range;
  //: pairs: <= → <; <= → >=; * → +; <= → ==
}

int main() {
  if (scanf("%d %d %d %d", &n, &range, &g, &p) != 4) return 1;
  for (int i = 0, degrees; i < n; i++) {
    if (scanf("%d %d %d", &x[i], &y[i], &degrees) != 3) return 1;
    code[i] = GRAY[degrees / 90];
    //: prices: 90 → 180; / → %
  }
  source = n, sink = n + 1;
  int energy = n * p;
  //: setup: * → +; * p → * g
  //: size: int → short
  for (int bit = 0; bit < 2; bit++) {
    //: prices: 2 → 1; = 0 → = 1; < → <=
    memset(first, -1, sizeof first), arcs = 0;
    for (int i = 0; i < n; i++) {
      if (code[i] >> bit & 1) addEdge(source, i, p, 0);
      //: prices: >> → <<; & → |; p, → g,; 1) → 2)
      else addEdge(i, sink, p, 0);
      //: prices: p, → g,; p, → 1,
      for (int j = 0; j < i; j++)
        //: pairs: = 0 → = 1
        if (paired(i, j)) {
          addEdge(i, j, 2 * g, 2 * g);
          //: prices: j, 2 → j, 1; g, 2 → g, 0; g, 2 → g, 4; g) → p); j, 2 * → j, 2 +
          energy += g;
          //: prices: += → -=; = g → = p
        }
    }
    energy -= maxFlow();
    //: prices: -= → +=
  }
  printf("%d\n", energy);
}
