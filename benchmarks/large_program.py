#!/usr/bin/env python3
"""Writes a Java program of any length, to measure how the compiler scales.

The program is a row of modules with classes of their own. Two call chains run through all of them,
they share helpers, collections and one interface, and each has loops and recursive calls whose
right verdict is in a comment.
"""

import argparse
import random
from pathlib import Path
from string import Template

SHARED = """\
interface Weigher {
    int weigh(int value);
}

final class Vec {
    final double[] parts = new double[3];

    Vec(double seed) {
        parts[0] = seed;
        parts[1] = seed + 1;
        parts[2] = seed * 0.5;
    }

    Vec plus(Vec other) {
        Vec sum = new Vec(0);
        sum.parts[0] = parts[0] + other.parts[0];
        sum.parts[1] = parts[1] + other.parts[1];
        sum.parts[2] = parts[2] + other.parts[2];
        return sum;
    }

    double norm() {
        return Math.sqrt(parts[0] * parts[0] + parts[1] * parts[1] + parts[2] * parts[2]);
    }
}

class Counter {
    int count;

    void add(int amount) {
        count += amount;
    }
}

final class Helpers {
    static int mix(int a, int b) {
        int mixed = a * 31 + b;
        return mixed ^ (mixed >>> 7);
    }

    static int digits(Object value) {
        return new StringBuilder().append('#').append(value).length();
    }

    static int weighTwice(Weigher weigher, int value) {
        return weigher.weigh(weigher.weigh(value));
    }
}
"""

MAIN = Template("""\
public class Main {
    public static void main(String[] args) {
        System.out.println(Module$last.run(args.length + 6));
    }
}
""")

MODULE = Template("""\
import java.util.ArrayList;
import java.util.List;

class Cell$k implements Weigher {
    Cell$k next;
    int key;
    Vec position;
    final Counter visits = new Counter();

    Cell$k(int key, Cell$k next) {
        this.key = key;
        this.next = next;
        position = new Vec(key);
    }

    public int weigh(int value) {
        return Helpers.mix(value, key + $a);
    }

    public String toString() {
        return "cell " + key + " " + visits.count;
    }
}

class Tree$k {
    Tree$k left, right;
    int value;

    Tree$k(int depth) {
        value = depth * $b;
        if (depth > 0) {
            left = new Tree$k(depth - 1); // parallel
            right = new Tree$k(depth - 1);
        }
    }

    int bump(int by) {
        value += by;
        int total = value;
        if (left != null) total += left.bump(by); // parallel
        if (right != null) total += right.bump(by);
        return total;
    }
}

class Module$k {
    static int runs;

    static void visit(Counter counter, int value) {
        counter.add(Helpers.mix(value, $a));
        $visit_below
    }

    static Cell$k build(int size) {
        Cell$k head = null;
        for (int i = 0; i < size; i++) head = new Cell$k(i * $b, head);
        return head;
    }

    static void move(Cell$k head, Vec by) {
        for (Cell$k cell = head; cell != null; cell = cell.next) { // parallel
            cell.key += (int) cell.position.plus(by).norm();
            visit(cell.visits, cell.key);
        }
    }

    static void carry(Cell$k head) {
        for (Cell$k cell = head; cell.next != null; cell = cell.next) { // serial
            cell.next.key = Helpers.mix(cell.key, cell.next.key);
        }
    }

    static int[] weights(Weigher weigher, int size) {
        int[] weights = new int[size];
        for (int i = 0; i < size; i++) { // parallel
            weights[i] = Helpers.weighTwice(weigher, i + $a);
        }
        return weights;
    }

    static int describe(Cell$k head) {
        List<Cell$k> odd = new ArrayList<>();
        for (Cell$k cell = head; cell != null; cell = cell.next) {
            if (cell.key % 2 != 0) odd.add(cell);
        }
        return odd.isEmpty() ? 0 : Helpers.digits(odd.get(0));
    }

    static int run(int size) {
        runs++;
        Cell$k head = build(size);
        move(head, new Vec($b));
        carry(head);
        int result = weights(head, size)[size - 1] + describe(head);
        result += new Tree$k(3).bump($a);
        return Helpers.mix(result, $run_below);
    }
}
""")


def write_program(folder: Path, lines: int) -> None:
    numbers = random.Random(lines)
    count = max(1, round((lines - SHARED.count("\n")) / MODULE.template.count("\n")))
    folder.mkdir(parents=True, exist_ok=True)
    (folder / "Helpers.java").write_text(SHARED)
    (folder / "Main.java").write_text(MAIN.substitute(last=count - 1))
    for k in range(count):
        text = MODULE.substitute(
            k=k,
            a=numbers.randrange(2, 1000),
            b=numbers.randrange(2, 1000),
            visit_below=f"if (value % 4 != 0) Module{k - 1}.visit(counter, value / 2);" if k else "",
            run_below=f"Module{k - 1}.run(size)" if k else "runs",
        )
        (folder / f"Module{k}.java").write_text(text)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("lines", type=int)
    parser.add_argument("folder", type=Path)
    options = parser.parse_args()
    write_program(options.folder, options.lines)


if __name__ == "__main__":
    main()
