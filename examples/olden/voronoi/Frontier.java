/** The x coordinate that scattering has reached, on its way from right to left. */
class Frontier {
    double x;

    Frontier(double x) {
        this.x = x;
    }
}
