-- The database of the sql workload: two public registries, and seeded orders that refer to one of them.
create table vendors (id serial primary key, registry text, prefix text, name text, address text);
\copy vendors (registry, prefix, name, address) from 'ieee-data/oui.csv' csv header

create table characters (
    id serial primary key, code text, name text, category text, combining int, direction text, decomposition text,
    decimal_value text, digit_value text, numeric_value text, mirrored text, old_name text, remark text,
    upper_case text, lower_case text, title_case text);
\copy characters (code, name, category, combining, direction, decomposition, decimal_value, digit_value, numeric_value, mirrored, old_name, remark, upper_case, lower_case, title_case) from 'unicode/UnicodeData.txt' csv delimiter ';'

select setseed(0.5);
create table orders as
select id,
       1 + floor(30000 * random() ^ 4)::int as vendor,
       timestamp '2024-01-01' + (id * 300 + floor(random() * 300)) * interval '1 second' as placed,
       (array['ordered', 'paid', 'shipped', 'delivered', 'returned'])[1 + floor(random() * 5)] as status,
       1 + floor(random() * 20)::int as quantity,
       round((random() * 500)::numeric, 2) as price
from generate_series(1, 100000) id;
create index on orders (id);
analyze;
