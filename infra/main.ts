import { App } from 'aws-cdk-lib';
import { addCheckedStack } from './checked-stack.ts';

addCheckedStack(new App());
