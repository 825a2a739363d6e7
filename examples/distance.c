// Prints the minimum distance of the binary code whose rows of digits are on standard input.
//
//     cc distance.c $(pkg-config --cflags --libs mindist)

#include <mindist.h>
#include <stdio.h>

int main(void)
{
    static uint8_t entries[1 << 20];
    size_t         count = 0, n = 0;
    for (int c; (c = getchar()) != EOF;) {
        if (count == sizeof entries)
            return fputs("the matrix is too large for this example\n", stderr), 2;
        if (c != '\n')
            entries[count++] = c - '0';
        else if (n == 0)
            n = count;
    }
    if (n == 0 || count % n != 0)
        return fputs("expected lines of one length\n", stderr), 2;

    mindist_result result = { .size = sizeof result };
    int            distance = mindist_gfq(entries, count / n, n, 2, NULL, &result);
    if (distance < 0)
        return fprintf(stderr, "%s: %s\n", mindist_strerror(distance), result.message), 2;
    printf("%d\n", distance);
    return 0;
}
