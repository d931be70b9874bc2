/* em3d in C, parallelized by hand with OpenMP: the yardstick for the Java program beside it.
 * It has the same options, wiring, data layout and checksum. The loops run over the tables of
 * pointers, as a C programmer would have them.
 *
 *     cc -O3 -ffp-contract=off -fopenmp em3d.c -o em3d && OMP_NUM_THREADS=2 ./em3d -n 2000 -d 200 -i 20 -t
 */
#include <inttypes.h>
#include <omp.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

typedef struct Point {
    double value;
    struct Point *next;
    struct Point **targets;
    struct Point **sources;
    double *weights;
    int source_count;
    int sources_filled;
} Point;

static int point_count = 2000;
static int degree = 200;

/* The draws of java.util.Random. */
static const uint64_t MULTIPLIER = 0x5deece66d;
static uint64_t random_state;

static int64_t random_bits(int bits) {
    random_state = (random_state * MULTIPLIER + 11) & ((UINT64_C(1) << 48) - 1);
    return (int64_t)(random_state >> (48 - bits));
}

static double random_double(void) {
    int64_t high = random_bits(26);
    return (double)((high << 27) + random_bits(27)) * 0x1p-53;
}

static int random_below(int bound) {
    if ((bound & (bound - 1)) == 0) return (int)(bound * random_bits(31) >> 31);
    for (;;) {
        int64_t draw = random_bits(31);
        if (draw - draw % bound + bound - 1 <= INT32_MAX) return (int)(draw % bound);
    }
}

static void *allocate(int count, size_t size) {
    void *memory = calloc(count > 0 ? count : 1, size);
    if (!memory) {
        perror("em3d");
        exit(1);
    }
    return memory;
}

static Point **make_table(void) {
    Point **table = allocate(point_count, sizeof *table);
    for (int i = 0; i < point_count; i++) {
        table[i] = allocate(1, sizeof(Point));
        table[i]->value = random_double();
        table[i]->targets = allocate(degree, sizeof(Point *));
        if (i > 0) table[i - 1]->next = table[i];
    }
    return table;
}

static void choose_targets(Point *first, Point **candidates) {
    for (Point *point = first; point; point = point->next) {
        for (int filled = 0; filled < degree;) {
            Point *candidate = candidates[random_below(point_count)];
            int k = 0;
            while (k < filled && point->targets[k] != candidate) k++;
            if (k < filled) continue;
            point->targets[filled++] = candidate;
            candidate->source_count++;
        }
    }
}

static void allocate_sources(Point *first) {
    for (Point *point = first; point; point = point->next) {
        point->sources = allocate(point->source_count, sizeof(Point *));
        point->weights = allocate(point->source_count, sizeof(double));
    }
}

static void announce_to_targets(Point *first) {
    for (Point *point = first; point; point = point->next) {
        for (int i = 0; i < degree; i++) {
            Point *target = point->targets[i];
            int slot = target->sources_filled++;
            target->sources[slot] = point;
            target->weights[slot] = random_double() / (16 * degree);
        }
    }
}

/* Shares the table among the threads of the enclosing parallel region. */
static void update(Point **table) {
#pragma omp for schedule(static)
    for (int k = 0; k < point_count; k++) {
        Point *point = table[k];
        double value = point->value;
        for (int i = 0; i < point->source_count; i++) value -= point->weights[i] * point->sources[i]->value;
        point->value = value;
    }
}

static uint64_t fold(const Point *first, uint64_t sum) {
    for (const Point *point = first; point; point = point->next) {
        uint64_t bits;
        memcpy(&bits, &point->value, sizeof bits);
        sum = sum * 31 + bits;
    }
    return sum;
}

static int usage(void) {
    fputs("usage: em3d [-n points] [-d degree, at most the points] [-i iterations] [-t]\n", stderr);
    return 2;
}

int main(int argc, char **argv) {
    int iterations = 1000;
    int show_time = 0;
    for (int option; (option = getopt(argc, argv, "n:d:i:t")) != -1;) {
        if (option == 'n') point_count = atoi(optarg);
        else if (option == 'd') degree = atoi(optarg);
        else if (option == 'i') iterations = atoi(optarg);
        else if (option == 't') show_time = 1;
        else return usage();
    }
    if (optind < argc || degree < 1 || degree > point_count) return usage();

    random_state = 4711 ^ MULTIPLIER;
    Point **magnetic = make_table();
    Point **electric = make_table();
    choose_targets(magnetic[0], electric);
    choose_targets(electric[0], magnetic);
    allocate_sources(magnetic[0]);
    allocate_sources(electric[0]);
    announce_to_targets(magnetic[0]);
    announce_to_targets(electric[0]);

    double start = omp_get_wtime();
#pragma omp parallel
    for (int i = 0; i < iterations; i++) {
        update(electric);
        update(magnetic);
    }
    double end = omp_get_wtime();

    printf("checksum %" PRId64 "\n", (int64_t)fold(magnetic[0], fold(electric[0], 0)));
    if (show_time) fprintf(stderr, "compute %.0f us\n", (end - start) * 1e6);
    return 0;
}
