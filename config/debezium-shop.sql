-- A small shop for the Debezium walk-through. PostgreSQL must run with wal_level=logical.
CREATE TABLE products (
  sku   text PRIMARY KEY,
  title text NOT NULL
);

CREATE TABLE customers (
  id            integer PRIMARY KEY,
  name          text,
  born          date,
  notes         text,
  password_hash text
);

CREATE TABLE orders (
  id          integer PRIMARY KEY,
  number      text NOT NULL,
  customer_id integer REFERENCES customers ON UPDATE CASCADE ON DELETE SET NULL,
  total       numeric(20, 2) NOT NULL,
  channel     text DEFAULT 'web',
  placed_at   timestamp NOT NULL DEFAULT now()
);

CREATE TABLE order_lines (
  order_id integer REFERENCES orders ON UPDATE CASCADE ON DELETE CASCADE,
  line_no  integer,
  sku      text NOT NULL REFERENCES products ON UPDATE CASCADE,
  quantity integer NOT NULL DEFAULT 1,
  PRIMARY KEY (order_id, line_no)
);

INSERT INTO products VALUES ('tea', 'Green tea'), ('pot', 'Teapot'), ('cup', 'Cup');
INSERT INTO customers (id, name, born) VALUES (1, 'Ada', '1985-12-10'), (2, 'Noor', '1969-07-20');
INSERT INTO orders VALUES
  (10, 'A-10', 1, 42.50, 'web', '2026-03-01 09:30:00.123456'),
  (11, 'A-11', 2, 7.00, NULL, '2026-03-02 18:00:00');
INSERT INTO order_lines VALUES (10, 1, 'pot', 1), (10, 2, 'tea', 3), (11, 1, 'tea', 1);
