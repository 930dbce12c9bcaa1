// Energy Generation, by one minimum cut for each bit of a Gray code.
#include <algorithm>
#include <climits>
#include <iostream>
#include <queue>
#include <vector>
using namespace std;
using Matrix = vector<vector<long long>>;

// The bits of 0, 90, 180 and 270 degrees. A quarter turn changes one bit.
const int BITS[4][2] = {{0, 0}, {0, 1}, {1, 1}, {1, 0}};

// Sends flow along shortest paths. room[u][v] is what the arc from u to v can still carry.
long long maxFlow(Matrix room, int source, int sink) {
  int nodes = room.size();
  for (long long total = 0;;) {
    vector<int> parent(nodes, -1);
    parent[source] = source;
    queue<int> waiting;
    for (waiting.push(source); !waiting.empty(); waiting.pop())
      for (int u = waiting.front(), v = 0; v < nodes; v++)
        if (room[u][v] > 0 && parent[v] < 0) {
          parent[v] = u;
          waiting.push(v);
        }
    if (parent[sink] < 0) return total;
    long long amount = LLONG_MAX;
    for (int v = sink; v != source; v = parent[v]) amount = min(amount, room[parent[v]][v]);
    for (int v = sink; v != source; v = parent[v]) {
      room[parent[v]][v] -= amount;
      room[v][parent[v]] += amount;  // the reverse arc lets a later path take this back
    }
    total += amount;
  }
}

int main() {
  long long n, r, g, p;
  cin >> n >> r >> g >> p;
  vector<long long> x(n), y(n), orientation(n);
  for (int i = 0; i < n; i++) cin >> x[i] >> y[i] >> orientation[i];

  int source = n, sink = n + 1, pairs = 0;
  Matrix edges(n + 2, vector<long long>(n + 2));
  for (int i = 0; i < n; i++)
    for (int j = 0; j < i; j++) {
      long long dx = x[i] - x[j], dy = y[i] - y[j];
      if (dx == 0 || dy == 0 || dx * dx + dy * dy > r * r) continue;
      edges[i][j] = edges[j][i] = 2 * g;  // differing in a bit loses 2G, whichever tower has the 1
      pairs++;
    }

  long long energy = n * p + 2 * g * pairs;  // if no tower turned, and yet every pair agreed
  for (int bit = 0; bit < 2; bit++) {
    Matrix room = edges;
    for (int i = 0; i < n; i++) {  // changing a bit loses P
      if (BITS[orientation[i] / 90][bit] == 1) room[source][i] = p;
      else room[i][sink] = p;
    }
    energy -= maxFlow(room, source, sink);  // which equals the minimum cut
  }
  cout << energy << '\n';
}
