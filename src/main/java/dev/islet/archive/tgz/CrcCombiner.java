package dev.islet.archive.tgz;

/** Joins CRC-32 values without the bytes, by arithmetic on polynomials over GF(2) with their bits reversed. */
final class CrcCombiner {
    private static final int POLYNOMIAL = 0xEDB88320;
    private static final int X_TO_THE_8 = 1 << 23;

    private CrcCombiner() {}

    /** The CRC of two byte strings in a row: the first's times x^(8 * length), plus the second's. */
    static int append(int first, int second, long secondLength) {
        int shifted = first;
        int power = X_TO_THE_8;
        for (long rest = secondLength; rest > 0; rest >>= 1) {
            if ((rest & 1) == 1) {
                shifted = multiply(shifted, power);
            }
            power = multiply(power, power);
        }
        return shifted ^ second;
    }

    private static int multiply(int a, int b) {
        int product = 0;
        int term = b;
        for (int rest = a; rest != 0; rest <<= 1) {
            if (rest < 0) {
                product ^= term;
            }
            term = (term >>> 1) ^ ((term & 1) == 1 ? POLYNOMIAL : 0);
        }
        return product;
    }
}
