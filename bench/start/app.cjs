const express = require('express');
const report = require('./report.cjs');

express().listen(0, '127.0.0.1', report);
