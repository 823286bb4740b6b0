import { logger, taxRate, withDiscounts } from './shop.js';

export function invoice(order, customer) {
  logger.info('invoicing', customer.id);
  const items = withDiscounts(order.items);
  const lines = [];
  let net = 0;
  for (const item of items) {
    if (item.isGift) continue;
    lines.push(`${item.count} × ${item.name}`);
    net += item.price * item.count;
  }
  const address = customer.addresses.find((each) => each.isBilling);
  const total = net * (1 + taxRate(order.country));
  logger.info('invoiced', total);
  return { address, lines, total };
}
