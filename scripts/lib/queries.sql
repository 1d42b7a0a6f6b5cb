-- One session of the sql workload. The rows differ with :round, and overlap those of some earlier rounds.
select orders.id, placed, status, quantity, price, name, address
from orders join vendors on vendors.id = vendor
where orders.id - :round * 7919 % 60000 between 0 and 1200
order by placed;

select prefix, name, address from vendors where id - :round * 3571 % 30000 between 0 and 500 order by name, id;

select * from characters where id - :round * 2741 % 33000 between 0 and 1000 order by id;
