import java.util.Enumeration;

/** A village with a hospital, four smaller villages below it, and random numbers of its own. */
class Village {
    private static final int MODULUS = 2147483647;

    private Village[] children;
    private Village parent;
    private Hospital hospital;
    private Chain cured;
    private int seed;

    Village(int level, int label, Village parent, int seed) {
        this.parent = parent;
        this.seed = (int) (Math.abs((label + 1L) * (seed * 7919L + 104729)) % (MODULUS - 1)) + 1;
        children = new Village[4];
        hospital = new Hospital(level);
        cured = new Chain();
    }

    static final Village create(int level, int label, Village parent, int seed) {
        if (level == 0) return null;
        Village village = new Village(level, label, parent, seed);
        for (int i = 3; i >= 0; i--) {
            Village child = create(level - 1, label * 4 + i + 1, village, seed);
            village.setChild(i, child);
        }
        return village;
    }

    void setChild(int i, Village child) {
        children[i] = child;
    }

    /** One time step here and below. Returns the patients who are sent up. */
    Chain step() {
        Chain arrivals[] = new Chain[4];
        for (int i = 3; i >= 0; i--) { // expect: parallel
            Village child = children[i];
            if (child != null) arrivals[i] = child.step();
        }

        for (int i = 3; i >= 0; i--) {
            Chain referred = arrivals[i];
            if (referred != null) {
                for (Enumeration e = referred.elements(); e.hasMoreElements(); ) {
                    Patient patient = (Patient) e.nextElement();
                    hospital.admit(patient);
                    referred.remove(patient);
                }
            }
        }

        hospital.advanceTreatments(cured);
        Chain sentUp = hospital.advanceAssessments(this);
        hospital.advanceWaiting();

        Patient patient = newPatient();
        if (patient != null) hospital.admit(patient);
        return sentUp;
    }

    boolean treatsHere() {
        return nextRandom() > 0.1f || parent == null;
    }

    private Patient newPatient() {
        return nextRandom() > 0.666f ? new Patient(this) : null;
    }

    private float nextRandom() {
        seed = (int) (seed * 48271L % MODULUS);
        return (float) seed / MODULUS;
    }

    Totals totals() {
        Totals below[] = new Totals[4];
        for (int i = 3; i >= 0; i--) {
            if (children[i] != null) below[i] = children[i].totals();
        }

        Totals totals = new Totals();
        for (int i = 3; i >= 0; i--) {
            if (below[i] != null) {
                totals.patients += below[i].patients;
                totals.time += below[i].time;
                totals.visits += below[i].visits;
            }
        }
        for (Enumeration e = cured.elements(); e.hasMoreElements(); ) {
            Patient patient = (Patient) e.nextElement();
            totals.patients += 1.0;
            totals.time += patient.time;
            totals.visits += patient.visits;
        }
        return totals;
    }
}
