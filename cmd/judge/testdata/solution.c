// A right solution, which the tests change to make wrong ones.
#include <stdio.h>
#include <string.h>

enum { MOST = 50, SOURCE = MOST, SINK, NODES };
int x[MOST], y[MOST], degrees[MOST], capacity[NODES][NODES], seen[NODES];

int augment(int from, int amount) {
  if (from == SINK) return amount;
  seen[from] = 1;
  for (int to = SINK; to >= 0; to--) {
    int spare = capacity[from][to];
    int sent = spare > 0 && !seen[to] ? augment(to, spare < amount ? spare : amount) : 0;
    if (sent > 0) {
      capacity[from][to] -= sent;
      capacity[to][from] += sent;
      return sent;
    }
  }
  return 0;
}

int main(void) {
  int towers, range, g, p;
  if (scanf("%d %d %d %d", &towers, &range, &g, &p) != 4) return 1;
  for (int i = 0; i < towers; i++)
    if (scanf("%d %d %d", &x[i], &y[i], &degrees[i]) != 3) return 1;
  int energy = towers * p;
  for (int turn = 0; turn <= 90; turn += 90) {
    memset(capacity, 0, sizeof capacity);
    for (int i = 0; i < towers; i++) {
      if ((degrees[i] + turn) % 360 >= 180) capacity[SOURCE][i] = p;
      else capacity[i][SINK] = p;
      for (int j = 0; j < i; j++) {
        int dx = x[i] - x[j], dy = y[i] - y[j];
        if (dx != 0 && dy != 0 && dx * dx + dy * dy <= range * range) {
          capacity[i][j] = capacity[j][i] = 2 * g;
          energy += g;
        }
      }
    }
    for (int sent = 1; sent > 0; energy -= sent) {
      memset(seen, 0, sizeof seen);
      sent = augment(SOURCE, p);
    }
  }
  printf("%d\n", energy);
}
