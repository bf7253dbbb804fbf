/** What an item needs to be in a `LinkedList`. It can be in one list at a time. */
export interface Linked<Item> {
  previous: Item | undefined;
  next: Item | undefined;
}

/** Items from first to last, linked through themselves so that no step allocates. */
export class LinkedList<Item extends Linked<Item>> {
  first: Item | undefined = undefined;
  last: Item | undefined = undefined;
  size = 0;

  /** Adds an item that is in no list, behind `previous` or else at the end. */
  add(item: Item, previous: Item | undefined = this.last): void {
    const next = previous?.next;
    item.previous = previous;
    item.next = next;
    if (previous) previous.next = item;
    else this.first = item;
    if (next) next.previous = item;
    else this.last = item;
    this.size++;
  }

  /** Whether an item that is in no other list is in this one. */
  has(item: Item): boolean {
    return item.previous !== undefined || item === this.first;
  }

  /** Removes an item that is in this list. */
  remove(item: Item): void {
    const { previous, next } = item;
    if (previous) previous.next = next;
    else this.first = next;
    if (next) next.previous = previous;
    else this.last = previous;
    item.previous = item.next = undefined;
    this.size--;
  }

  /** Returns a copy, so that the list may change while the copy is walked. */
  toArray(): Item[] {
    const items: Item[] = [];
    for (let item = this.first; item; item = item.next) items.push(item);
    return items;
  }
}
