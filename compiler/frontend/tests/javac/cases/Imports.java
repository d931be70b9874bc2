// Imports that name nothing, or clash.
import java.util.Missing; // error
import nowhere.Thing; // error
import nowhere.*; // error
import java.util.List;
import java.awt.List; // error
import java.util.Map.Entry;
import java.util.Set; // error
import static java.lang.Math.missing; // error
import static java.lang.String.length; // error
import static java.lang.Thread.sleep;
import static java.util.Missing.*; // error
import javax.swing.*;
import java.util.concurrent.atomic.AtomicInteger;

class Set {}
