package other;

import shapes.*;
import shapes.Shape.*;

class Twins {
    Twin ambiguous; // error
    Hidden hidden; // error
    Secret secret; // error
    class Cannot extends shapes.Twin { void secret() {} } // error
}
