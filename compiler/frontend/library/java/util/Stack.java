package java.util;

/** A vector whose end is the top of a stack. */
public class Stack<E> extends Vector<E> {
    public Stack() {}

    public boolean empty() { return size() == 0; }
    public E peek() { return get(top()); }
    public E pop() { return remove(top()); }

    public E push(E element) {
        addElement(element);
        return element;
    }

    public int search(Object wanted) {
        int index = lastIndexOf(wanted);
        return index < 0 ? -1 : size() - index;
    }

    private int top() {
        if (size() == 0) throw new EmptyStackException();
        return size() - 1;
    }
}
