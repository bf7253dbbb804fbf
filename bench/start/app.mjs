import express from 'express';
import report from './report.cjs';

express().listen(0, '127.0.0.1', report);
