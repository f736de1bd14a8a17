// Every test that solves in its own process does so with freed arrays poisoned, and fences after living ones.
import { guardHeap } from '@/solver/numerics/heap'

guardHeap()
