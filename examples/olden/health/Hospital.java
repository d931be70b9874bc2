import java.util.Enumeration;

/** A village's hospital. Patients wait for staff, are assessed, and are then treated or referred. */
class Hospital {
    private static final int ASSESSMENT_TIME = 3;
    private static final int TREATMENT_TIME = 10;

    private int freeStaff;
    private Chain waiting;
    private Chain assessed;
    private Chain treated;
    private Chain referred;

    Hospital(int level) {
        freeStaff = 1 << (level - 1);
        waiting = new Chain();
        assessed = new Chain();
        treated = new Chain();
        referred = new Chain();
    }

    void admit(Patient patient) {
        patient.visits++;
        if (freeStaff > 0) startAssessment(patient);
        else waiting.add(patient);
    }

    private void startAssessment(Patient patient) {
        freeStaff--;
        assessed.add(patient);
        patient.timeLeft = ASSESSMENT_TIME;
        patient.time += ASSESSMENT_TIME;
    }

    void advanceTreatments(Chain cured) {
        for (Enumeration e = treated.elements(); e.hasMoreElements(); ) {
            Patient patient = (Patient) e.nextElement();
            patient.timeLeft -= 1;
            if (patient.timeLeft == 0) {
                freeStaff++;
                treated.remove(patient);
                cured.add(patient);
            }
        }
    }

    /** Returns the patients who must go to the hospital one level up. */
    Chain advanceAssessments(Village village) {
        for (Enumeration e = assessed.elements(); e.hasMoreElements(); ) {
            Patient patient = (Patient) e.nextElement();
            patient.timeLeft -= 1;
            if (patient.timeLeft == 0) {
                assessed.remove(patient);
                if (village.treatsHere()) {
                    treated.add(patient);
                    patient.timeLeft = TREATMENT_TIME;
                    patient.time += TREATMENT_TIME;
                } else {
                    freeStaff++;
                    referred.add(patient);
                }
            }
        }
        return referred;
    }

    void advanceWaiting() {
        for (Enumeration e = waiting.elements(); e.hasMoreElements(); ) {
            Patient patient = (Patient) e.nextElement();
            if (freeStaff > 0) {
                waiting.remove(patient);
                startAssessment(patient);
            } else {
                patient.time++;
            }
        }
    }
}
