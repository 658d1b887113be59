/* C with libc, and a data file that travels in the .ne.
 *
 *   ne-cloud build main.c --data planets.txt && ne-cloud run main.ne
 */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

int main(void) {
  /* A relative path finds the app's data files, with no permission. */
  FILE *planets = fopen("planets.txt", "r");
  if (!planets) {
    perror("planets.txt");
    return EXIT_FAILURE;
  }

  char name[32];
  double distance;
  while (fscanf(planets, "%31s %lf", name, &distance) == 2) {
    /* Kepler's third law. */
    printf("A year on %-7s is %4.0f days\n", name, 365.25 * pow(distance, 1.5));
  }
  fclose(planets);
  return EXIT_SUCCESS;
}
