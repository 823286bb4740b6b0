const orders = [
  { item: 'wheel', price: 40, count: 2 },
  { item: 'axle', price: 25, count: 0 },
  { item: 'reins', price: 8, count: 3 },
];

function label(order) {
  if (!order) return 'unknown';
  return order?.item.toUpperCase();
}

let total = 0;
const labels = [];
for (const order of orders) {
  labels.push(label(order));
  if (order.count === 0) continue;
  total += order.price * order.count;
}

console.log(labels.join(', '));
console.log(total);
