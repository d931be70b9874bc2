// Elements that own structures with sharing inside: queues, doubly linked lists and maps.
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedList;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.Random;
import java.util.TreeMap;

public class OwnedStructures {
    static class Queue {
        static class Cell {
            int value;
            Cell next;
        }

        Cell head;
        Cell tail;

        void add(int value) {
            Cell cell = new Cell();
            cell.value = value;
            if (head == null) head = cell;
            else tail.next = cell;
            tail = cell;
        }

        int poll() {
            int value = head.value;
            head = head.next;
            return value;
        }
    }

    // The same queue, but one can be made to end in the cells of another.
    static class Joinable {
        static class Cell {
            int value;
            Cell next;
        }

        Cell head = new Cell();
        Cell tail = head;

        void add(int value) {
            tail = tail.next = new Cell();
            tail.value = value;
        }

        void append(Joinable other) {
            tail.next = other.head;
            tail = other.tail;
        }

        void bump(int by) {
            for (Cell cell = head; cell != null; cell = cell.next) cell.value = cell.value * 3 + by;
        }
    }

    static class Agent {
        final Random random;
        final Queue queue = new Queue();
        final LinkedList<Integer> recent = new LinkedList<>();
        final Map<Integer, Integer> counts = new HashMap<>();
        final TreeMap<Integer, Integer> sorted = new TreeMap<>();
        final List<Integer> history = new ArrayList<>();
        final ArrayDeque<Integer> stack = new ArrayDeque<>();
        final PriorityQueue<Integer> heap = new PriorityQueue<>();
        final StringBuilder log = new StringBuilder();

        Agent(int seed) {
            random = new Random(seed);
        }
    }

    public static void main(String[] args) {
        List<Agent> agents = new ArrayList<>();
        for (int i = 0; i < 40; i++) agents.add(new Agent(i));
        for (int round = 0; round < 3; round++) {
            for (Agent agent : agents) { // expect: parallel
                for (int k = 0; k < 9; k++) agent.queue.add(agent.random.nextInt(50));
                agent.log.append(agent.queue.poll());
            }
            for (Agent agent : agents) { // expect: parallel
                for (int k = 0; k < 9; k++) agent.recent.add(agent.random.nextInt(50));
                agent.recent.removeFirst();
            }
            for (Agent agent : agents) { // expect: parallel
                for (int k = 0; k < 30; k++) agent.counts.merge(agent.random.nextInt(50), 1, Integer::sum);
            }
            for (Agent agent : agents) { // expect: not-serial
                for (int k = 0; k < 30; k++) agent.sorted.put(agent.random.nextInt(50), k);
            }
            for (Agent agent : agents) { // expect: parallel
                for (int k = 0; k < 9; k++) {
                    agent.history.add(agent.random.nextInt(50));
                    agent.stack.push(k);
                    agent.heap.add(agent.random.nextInt(50));
                }
            }
        }
        Agent last = agents.get(39);
        System.out.println(last.log + " " + last.recent + " " + last.counts + " " + last.sorted + " " + last.history + " " + last.heap.peek());

        Joinable[] queues = new Joinable[20];
        for (int i = 0; i < queues.length; i++) {
            queues[i] = new Joinable();
            queues[i].add(i);
        }
        queues[3].append(queues[11]);
        for (int i = 0; i < queues.length; i++) queues[i].bump(i); // expect: not-parallel
        System.out.println(queues[11].tail.value);
    }
}
