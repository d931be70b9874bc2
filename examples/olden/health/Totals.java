/** Sums over the patients who have been cured. */
class Totals {
    float patients;
    float time;
    float visits;
}
