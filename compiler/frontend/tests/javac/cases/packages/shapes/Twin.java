package shapes;

public abstract class Twin { abstract void secret(); }
