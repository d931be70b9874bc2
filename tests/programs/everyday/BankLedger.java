// Accounts, transfers and monthly interest, with checked exceptions and an audit trail.
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Random;

public class BankLedger {
    static class InsufficientFundsException extends Exception {
        private static final long serialVersionUID = 1L;
        private final long shortfall;

        InsufficientFundsException(String account, long shortfall) {
            super(String.format("%s is short by %s", account, money(shortfall)));
            this.shortfall = shortfall;
        }

        long getShortfall() { return shortfall; }
    }

    enum Kind { DEPOSIT, WITHDRAWAL, INTEREST, FEE }

    record Transaction(int id, Kind kind, long cents) {
        Transaction {
            if (cents < 0) throw new IllegalArgumentException("negative amount: " + cents);
        }
    }

    abstract static class Account implements Comparable<Account> {
        private static int nextId = 1;
        protected final String owner;
        protected long balance;
        private final List<Transaction> history = new ArrayList<>();

        Account(String owner) { this.owner = Objects.requireNonNull(owner, "owner"); }

        protected abstract long overdraft();

        abstract void endOfMonth();

        protected void post(Kind kind, long cents) {
            history.add(new Transaction(nextId++, kind, cents));
            balance += switch (kind) {
                case DEPOSIT, INTEREST -> cents;
                case WITHDRAWAL, FEE -> -cents;
            };
        }

        void withdraw(long cents) throws InsufficientFundsException {
            if (cents > balance + overdraft()) throw new InsufficientFundsException(owner, cents - balance - overdraft());
            post(Kind.WITHDRAWAL, cents);
        }

        List<Transaction> getHistory() { return Collections.unmodifiableList(history); }

        @Override
        public int compareTo(Account other) { return Long.compare(other.balance, balance); }

        @Override
        public String toString() { return String.format("%-10s %-8s %12s", getClass().getSimpleName(), owner, money(balance)); }
    }

    static class Savings extends Account {
        private final double rate;

        Savings(String owner, double rate) {
            super(owner);
            this.rate = rate;
        }

        @Override protected long overdraft() { return 0; }

        @Override void endOfMonth() { post(Kind.INTEREST, Math.round(balance * rate / 12)); }
    }

    static class Checking extends Account {
        Checking(String owner) { super(owner); }

        @Override protected long overdraft() { return 50_000; }

        @Override
        void endOfMonth() {
            if (balance < 0) post(Kind.FEE, 1_500);
        }
    }

    private final Map<String, Account> accounts = new LinkedHashMap<>();

    static String money(long cents) { return String.format("$%,.2f", cents / 100.0); }

    Optional<Account> find(String owner) { return Optional.ofNullable(accounts.get(owner)); }

    void transfer(String from, String to, long cents) throws InsufficientFundsException {
        Account source = find(from).orElseThrow(() -> new IllegalArgumentException("no account for " + from));
        Account target = find(to).orElseThrow(() -> new IllegalArgumentException("no account for " + to));
        source.withdraw(cents);
        target.post(Kind.DEPOSIT, cents);
    }

    public static void main(String[] args) {
        BankLedger bank = new BankLedger();
        String[] names = {"Ada", "Brook", "Chen", "Dara", "Emil", "Nobody"};
        for (int i = 0; i < 5; i++) {
            Account account = i % 2 == 0 ? new Savings(names[i], 0.02 + i * 0.005) : new Checking(names[i]);
            account.post(Kind.DEPOSIT, 100_000L * (i + 1));
            bank.accounts.put(names[i], account);
        }
        Random random = new Random(12);
        long worst = 0;
        int attempts = 0;
        for (int month = 1; month <= 6; month++) {
            for (int i = 0; i < 7; i++) {
                try {
                    bank.transfer(names[random.nextInt(5)], names[random.nextInt(6)], random.nextInt(150_000));
                } catch (InsufficientFundsException e) {
                    worst = Math.max(worst, e.getShortfall());
                    System.out.println("month " + month + ": " + e.getMessage());
                } catch (IllegalArgumentException e) {
                    System.out.println("month " + month + ": " + e);
                } finally {
                    attempts++;
                }
            }
            bank.accounts.values().forEach(Account::endOfMonth);
        }
        List<Account> ranked = new ArrayList<>(bank.accounts.values());
        Collections.sort(ranked);
        ranked.forEach(System.out::println);
        System.out.println(attempts + " attempts, worst shortfall " + money(worst));
        System.out.println(ranked.get(0).getHistory().subList(0, 3));
    }
}
