import 'reflect-metadata';
import { Controller, Get, Module, Param } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';

// The decorators are applied by hand, so that nothing has to be compiled.
class Items {
  find(id) {
    if (id === 'broken') throw new Error('no such item');
    return { id };
  }
}
Param('id')(Items.prototype, 'find', 0);
Get(':id')(Items.prototype, 'find', Object.getOwnPropertyDescriptor(Items.prototype, 'find'));
Controller('items')(Items);

class Shop {}
Module({ controllers: [Items] })(Shop);

const app = await NestFactory.create(Shop, { logger: false });
const server = await app.listen(0, '127.0.0.1');
console.log(`port ${server.address().port}`);
