// A right solution: capacity scaling, with two extra nodes for each pair. See changes_test.go for the //: lines.
#include <cstdio>
#include <cstring>

typedef int Amount;
//: size: int → short
const int MOST_NODES = 2510, MOST_ARCS = 15000;
//: size: 2510 → 1300; 2510 → 110; 15000 → 7500; 15000 → 2500
const Amount INF = 1000000;
//: size: 1000000 → 1000; 1000000 → 100

struct Arc { int to, next; Amount room; } arc[MOST_ARCS];
int n, r, g, p, x[50], y[50], angle[50], first[MOST_NODES], seen[MOST_NODES], arcs, nodes, visit;
//: size: x[50] → x[32]; angle[50] → angle[45]

void link(int from, int to, Amount capacity) {
  arc[arcs] = {to, first[from], capacity}, first[from] = arcs++;
  arc[arcs] = {from, first[to], 0}, first[to] = arcs++;
  //: prices: 0} → capacity}; 0} → 1}
}

bool send(int node, int sink, Amount amount) {
  if (node == sink) return true;
  seen[node] = visit;
  //: search: visit → 0
  for (int a = first[node]; a != -1; a = arc[a].next) {
    if (arc[a].room < amount || seen[arc[a].to] == visit) continue;
    //: search: < → <=; || → &&; continue → break; < amount → < 1
    if (!send(arc[a].to, sink, amount)) continue;
    //: search: continue → break
    arc[a].room -= amount;
    //: search: -= → +=; amount → 1
    arc[a ^ 1].room += amount;
    //: search: += → -=; += → =; ^ → -; amount → 0; amount → 1
    return true;
  }
  return false;
}

Amount maxFlow(int source, int sink) {
  Amount total = 0;
  for (Amount step = 1024; step >= 1; step /= 2)
    //: search: >= → >; /= 2 → /= 3000
    while (++visit && send(source, sink, step)) total += step;
    //: search: while → if; += → =; += → |=
  return total;
}

int bitOf(int degrees, int which) {
  if (which == 0) return degrees == 0 || degrees == 90;
  //: prices: 90 → 180; 90 → 270; || → &&; degrees == 0 → degrees != 0
  return degrees == 0 || degrees == 270;
  //: prices: 270 → 180; 270 → 90; == 270 → >= 180; == 0 → == 90
}

int main() {
  if (scanf("%d %d %d %d", &n, &r, &g, &p) != 4) return 1;
  for (int i = 0; i < n; i++)
    if (scanf("%d %d %d", x + i, y + i, angle + i) != 3) return 1;
  Amount energy = 0;
  for (int which = 0; which < 2; which++) {
    //: prices: 2 → 1; 2 → 3
    int source = n, sink = n + 1;
    memset(first, -1, sizeof first), arcs = 0, nodes = n + 2;
    for (int i = 0; i < n; i++) {
      if (which == 0) energy += p;
      //: setup: == → >=; += p → += g; += → -=
      if (bitOf(angle[i], which)) link(source, i, p);
      //: prices: p) → INF); p) → g); which → 0
      else link(i, sink, p);
      //: prices: p) → INF); p) → r)
      for (int j = i + 1; j < n; j++) {
        //: pairs: + 1 → + 2
        int dx = x[j] - x[i], dy = y[j] - y[i];
        //: pairs: - x → + x; y[j] → y[i]; x[i] → y[i]; - y → * y
        //: size: int → char
        if (dx * dy == 0) continue;
        //: pairs: * → +; == → <=; == → >=; == → !=; dy → dx; continue → break
        if (dx * dx + dy * dy > r * r) continue;
        //: pairs: > → >=; + → -; r * r → r * g; r * r → r + r; dy * dy → dy * dx; continue → break; > → <
        int ones = nodes++, zeros = nodes++; // each is paid 2G if both towers are on its side
        link(source, ones, 2 * g), link(ones, i, INF), link(ones, j, INF);
        //: prices: 2 → 1; 2 → 4; * g → * p; ones, j → ones, i; i, INF → i, 0
        link(zeros, sink, 2 * g), link(i, zeros, INF), link(j, zeros, INF);
        //: prices: 2 → 1; 2 → 3; (j, → (i,; INF) → g)
        energy += 3 * g;
        //: prices: 3 → 2; 3 → 4; * g → * p
      }
    }
    energy -= maxFlow(source, sink);
  }
  printf("%d\n", energy);
}
