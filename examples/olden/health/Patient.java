/** Someone who has fallen ill. */
class Patient {
    int visits;
    int time;
    int timeLeft;
    Village home;

    Patient(Village home) {
        this.home = home;
    }
}
