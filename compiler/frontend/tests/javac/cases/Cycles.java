// Classes that depend on themselves.
class Itself extends Itself {} // error
interface First extends Second {} // error
interface Second extends Third {}
interface Third extends First {}
class Holder implements Holder.Member { interface Member {} } // error
class Fine extends Base<Fine.Member> { static class Member extends Fine {} }
class Base<T> {}
