// A right solution: Edmonds and Karp's algorithm on a matrix. See changes_test.go for the //: lines.
#include <stdio.h>
#include <string.h>

#define SIZE 52
//: size: 52 → 51; 52 → 30; 52 → 16

int n, r, g, p, x[SIZE], y[SIZE], turns[SIZE], parent[SIZE];
int capacity[SIZE][SIZE], flow[SIZE][SIZE];
//: size: int → char

int search(int s, int t) {
  int queue[SIZE], front = 0, back = 0;
  for (int v = 0; v <= t; v++) parent[v] = -1;
  //: search: <= → <; = 0 → = 1
  parent[s] = s, queue[back++] = s;
  while (front < back) {
    //: search: back → 3; back → 4
    int u = queue[front++];
    for (int v = 0; v <= t; v++)
      //: search: = 0 → = 1; = 0 → = u
      if (parent[v] < 0 && flow[u][v] < capacity[u][v]) {
        //: search: < 0 → <= 0; < capacity → <= capacity; flow[u][v] → flow[v][v]; && → ||
        parent[v] = u;
        //: search: = u → = s
        queue[back++] = v;
      }
  }
  return parent[t] >= 0;
  //: search: >= → >
}

int cut(int s, int t) {
  int total = 0;
  memset(flow, 0, sizeof flow);
  //: search: sizeof flow → sizeof x
  while (search(s, t)) {
    //: search: while → if
    int least = 1 << 30;
    for (int v = t; v != s; v = parent[v]) {
      int spare = capacity[parent[v]][v] - flow[parent[v]][v];
      //: search: - → +
      if (spare < least) least = spare;
      //: search: < → !=
    }
    for (int v = t; v != s; v = parent[v]) {
      flow[parent[v]][v] += least;
      //: search: += → =
      flow[v][parent[v]] -= least;
      //: search: -= → +=; least → 0; -= → =
    }
    total += least;
    //: search: += → =; least → 1
  }
  return total;
}

int main(void) {
  if (scanf("%d %d %d %d", &n, &r, &g, &p) != 4) return 1;
  for (int i = 0; i < n; i++) {
    if (scanf("%d %d %d", &x[i], &y[i], &turns[i]) != 3) return 1;
    turns[i] /= 90;
    //: prices: 90 → 45; 90 → 180
  }
  int pairs = 0, s = n, t = n + 1;
  //: size: int → char
  for (int i = 0; i < n; i++)
    //: pairs: = 0 → = 1
    for (int j = i + 1; j < n; j++) {
      //: pairs: + 1 → + 2; < n → <= n
      long distance = (x[i] - x[j]) * (x[i] - x[j]) + (y[i] - y[j]) * (y[i] - y[j]);
      //: pairs: ) + ( → ) - (; (y[i] - → (y[i] +; (x[i] - → (x[j] -
      //: size: long → short
      if (x[i] != x[j] && y[i] != y[j] && distance <= r * r) {
        //: pairs: ] && y → ] || y; x[i] != → x[i] <; y[i] != → y[i] >; != y[j] → != x[j]; <= → <; * r → * 2; r * → g *
        capacity[i][j] = 2 * g;
        //: prices: 2 → 1; 2 → 0; 2 → 3; g → p
        capacity[j][i] = 2 * g;
        //: prices: 2 → 1; [j][i] → [j][j]; * → /
        pairs++;
      }
    }
  long energy = n * p + 2 * g * pairs;
  //: prices: 2 → 1; 2 → 4; + → -
  //: setup: n * → 1 *
  //: size: long → short
  for (int shift = 0; shift < 2; shift++) {
    //: prices: 2 → 1; 2 → 4
    for (int i = 0; i < n; i++) {
      int high = (turns[i] + shift) % 4 >= 2;
      //: prices: % 4 → % 5; >= → >; >= → ==; + → *; = 2 → = 1
      capacity[s][i] = high ? p : 0;
      //: prices: p : → g :; : 0 → : 1
      capacity[i][t] = high ? 0 : p;
      //: prices: : p → : r; ? 0 → ? p
      //: setup: = high → += high
    }
    energy -= cut(s, t);
  }
  printf("%ld\n", energy);
}
