import java.util.Enumeration;

/** A singly linked list of objects. An element may be removed while it is being walked. */
class Chain {
    private Link head;
    private Link tail;

    private class Link {
        Object element;
        Link next;

        Link(Object element) {
            this.element = element;
        }
    }

    void add(Object element) {
        Link link = new Link(element);
        if (head == null) head = link;
        else tail.next = link;
        tail = link;
    }

    void remove(Object element) {
        Link previous = null;
        for (Link link = head; link != null; previous = link, link = link.next) {
            if (link.element == element) {
                if (previous == null) head = link.next;
                else previous.next = link.next;
                if (tail == link) tail = previous;
                return;
            }
        }
    }

    Enumeration elements() {
        return new Walk();
    }

    private class Walk implements Enumeration {
        private Link current = head;

        public boolean hasMoreElements() {
            return current != null;
        }

        public Object nextElement() {
            Object element = current.element;
            current = current.next;
            return element;
        }
    }
}
